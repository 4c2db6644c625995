// Keeps the stored rows of a hierarchy from stopping logical replication.
#include "named/storage.h"

#include "pg/catalogs.h"
#include "sql/commands.h"

extern "C" {
#include "catalog/pg_publication.h"
#include "catalog/pg_subscription.h"
#include "catalog/pg_subscription_rel.h"
#include "utils/rel.h"
}

namespace hierarchy::named {
namespace {

// One of the publications that take the rows, or null.
const char* publication_of(const stored::Named& named) {
    for (const char* role : {stored::role::kRows, stored::role::kAnchor}) {
        const stored::Member* table = named.find(role);
        if (table == nullptr || get_rel_persistence(table->id()) != RELPERSISTENCE_PERMANENT) {
            continue;
        }
        const Oid id = table->id();
        for (const List* found : {GetAllTablesPublications(), GetRelationPublications(id),
                                  GetSchemaPublications(get_rel_namespace(id))}) {
            if (found != NIL) {
                return get_publication_name(linitial_oid(found), false);
            }
        }
    }
    return nullptr;
}

// One of the subscriptions that write to the table, or null.
const char* subscription_of(const stored::Member* table) {
    if (table == nullptr) {
        return nullptr;
    }
    const auto rows =
        pg::catalog_rows(SubscriptionRelRelationId, SubscriptionRelSrrelidSrsubidIndexId,
                         {{Anum_pg_subscription_rel_srrelid, table->id()}});
    if (rows.empty()) {
        return nullptr;
    }
    const auto* form = reinterpret_cast<Form_pg_subscription_rel>(GETSTRUCT(rows[0]));
    return get_subscription_name(form->srsubid, true);
}

}  // namespace

void set_replica_identity(const stored::Member& anchor) {
    Relation table = table_open(anchor.id(), AccessShareLock);
    const bool is_set = table->rd_rel->relreplident == REPLICA_IDENTITY_FULL;
    table_close(table, NoLock);
    if (!is_set) {
        sql::execute(psprintf("ALTER TABLE %s REPLICA IDENTITY FULL", anchor.identity()));
    }
}

void warn_if_published(const stored::Named& named) {
    if (const char* publication = publication_of(named)) {
        ereport(WARNING,
                errmsg("publication \"%s\" takes the stored rows of hierarchy %s", publication,
                       named.main().name()),
                errdetail("A subscription stops, for all its tables, if it lacks the table %s.",
                          named.find(stored::role::kRows)->identity()),
                errhint("On each subscriber, create the same hierarchy, empty that table with "
                        "TRUNCATE, and run ALTER SUBSCRIPTION ... REFRESH PUBLICATION. Or use "
                        "storage => 'view'."));
    }
}

void prepare_replicated_refresh(const stored::Named& named) {
    for (const char* role : {stored::role::kRows, stored::role::kAnchor}) {
        if (const char* subscription = subscription_of(named.find(role))) {
            ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                    errmsg("cannot refresh hierarchy %s, whose rows come from subscription \"%s\"",
                           named.main().name(), subscription),
                    errhint("Refresh it on the publisher."));
        }
    }
    if (const stored::Member* anchor = named.find(stored::role::kAnchor);
        anchor != nullptr && publication_of(named) != nullptr) {
        set_replica_identity(*anchor);
    }
}

}  // namespace hierarchy::named
