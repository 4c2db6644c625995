// The rows are in a table and not in a materialized view: a table can be rewritten in rank order
// without blocking its readers, and a dump keeps its rows as they are.
#include "named/storage.h"

#include "generator/query_text.h"
#include "named/commands.h"
#include "named/owner.h"
#include "rows/key_type.h"
#include "sql/columns.h"

extern "C" {
#include "catalog/pg_class.h"
#include "utils/array.h"
#include "utils/guc.h"
#include "utils/rls.h"
#include "utils/syscache.h"
}

namespace hierarchy::named {
namespace {

// Default privileges would otherwise open a way round the grants on the hierarchy.
void revoke_all(const Member& table) {
    HeapTuple tuple = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(table.object.objectId));
    bool is_null = true;
    const Datum list = SysCacheGetAttr(RELOID, tuple, Anum_pg_class_relacl, &is_null);
    const Acl* grants = is_null ? nullptr : DatumGetAclP(list);
    for (int i = 0; grants != nullptr && i < ACL_NUM(grants); ++i) {
        if (const Oid role = ACL_DAT(grants)[i].ai_grantee; role != table.owner()) {
            execute(psprintf("REVOKE ALL ON %s FROM %s", table.identity(),
                             role == ACL_ID_PUBLIC
                                 ? "PUBLIC"
                                 : quote_identifier(GetUserNameFromId(role, false))));
        }
    }
}

// An event trigger may enable it on each new table. Only their owner has any right to these.
void disable_row_security(const Member& table) {
    if (check_enable_rls(table.object.objectId, InvalidOid, true) != RLS_NONE) {
        execute(psprintf("ALTER TABLE %s NO FORCE ROW LEVEL SECURITY, DISABLE ROW LEVEL SECURITY",
                         table.identity()));
    }
}

// A partitioned table may not be put in the database's own tablespace by name.
Member add_anchor(Builder& builder, std::span<const pg::Offer> columns) {
    const int level = NewGUCNestLevel();
    set_config_option("default_tablespace", "", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true,
                      0, false);
    const Member anchor = builder.add_relation(
        role::kAnchor,
        psprintf("CREATE TABLE %s (%s) PARTITION BY LIST ((%s IS NULL AND %s IS NOT NULL))",
                 builder.name_of(role::kAnchor), generator::column_definitions(columns),
                 pg::kRankName, builder.named().find(role::kLive)->constant()));
    AtEOXact_GUC(true, level);
    return anchor;
}

// Stored rows cannot follow each reader's row security.
Owner owner_of(const Named& named) {
    return {named.find(role::kRows)->owner(), named.is_privileged};
}

void fill(const Named& named) {
    execute(psprintf("INSERT INTO %s SELECT * FROM %s", named.find(role::kRows)->identity(),
                     named.find(role::kLive)->identity()));
}

}  // namespace

// The only way for a whole table to depend on another object, so that a dump keeps it and CASCADE
// follows it, is to be a partition of a table whose partition key names that object.
void add_storage(Builder& builder, std::span<const pg::Offer> columns,
                 const pg::Expression& node_id) {
    const Member anchor = add_anchor(builder, columns);
    const Member rows = builder.add_relation(
        role::kRows, psprintf("CREATE TABLE %s PARTITION OF %s (%s NOT NULL) DEFAULT",
                              builder.name_of(role::kRows), anchor.identity(), pg::kRankName));
    for (const Member& table : {anchor, rows}) {
        revoke_all(table);
        disable_row_security(table);
    }
    as_owner(owner_of(builder.named()), [&] { fill(builder.named()); });

    const bool can_sort =
        OidIsValid(pg::KeyType::of(node_id.type, node_id.collation, "node_id").less);
    execute(psprintf("ALTER TABLE %s ADD PRIMARY KEY (%s)", rows.identity(), pg::kRankName));
    execute(psprintf("CREATE INDEX ON %s USING %s (node_id)", rows.identity(),
                     can_sort ? "btree" : "hash"));
    execute(psprintf("ANALYZE %s", rows.identity()));

    // The subquery keeps the view from being written to.
    builder.add_relation(role::kMain,
                         psprintf("CREATE VIEW %s AS SELECT * FROM (SELECT * FROM %s) AS hierarchy",
                                  builder.name_of(role::kMain), rows.identity()));
}

// The lock lets readers in and keeps a second refresh out. The rest is one transaction's writes.
void refresh(const Named& named) {
    const Member& rows = *named.find(role::kRows);
    as_owner(owner_of(named), [&] {
        execute(psprintf("LOCK TABLE %s IN SHARE ROW EXCLUSIVE MODE", rows.identity()));
        execute(psprintf("DELETE FROM %s", rows.identity()));
        fill(named);
        execute(psprintf("ANALYZE %s", rows.identity()));
    });
}

}  // namespace hierarchy::named
