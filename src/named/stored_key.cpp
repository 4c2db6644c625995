#include "named/stored_key.h"

#include "generator/request.h"
#include "named/catalog.h"
#include "named/stored_call.h"

extern "C" {
#include "catalog/pg_class.h"
}

namespace hierarchy::named {

const char* stored_key_column(const pg::Call& call, const pg::Source& source) {
    const Oid view = source.relation();
    if (!OidIsValid(view) || get_rel_relkind(view) != RELKIND_VIEW ||
        pg_class_aclcheck(view, GetUserId(), ACL_SELECT) != ACLCHECK_OK) {
        return nullptr;
    }
    const ObjectAddress address{RelationRelationId, view, 0};
    for (const Named& named : named_with(call.arguments.function(), address)) {
        if (!named.is_materialized() || named.main().object.objectId != view ||
            !named.has_one_owner()) {
            continue;
        }
        // Generated nodes have a node_id, and NULL in the source's columns.
        const StoredCall stored(named);
        const char* orphans = stored.text(generator::kOrphans);
        const char* key = stored.text(generator::kNodeId);
        if (key == nullptr || stored.argument(generator::kEdgeList) != nullptr ||
            (orphans != nullptr && stored.argument(generator::kCycles) != nullptr)) {
            return nullptr;
        }
        const pg::Column* column = source.column_of({key, InvalidOid});
        return column == nullptr || std::strcmp(column->name, "node_id") == 0 ? nullptr
                                                                              : column->name;
    }
    return nullptr;
}

}  // namespace hierarchy::named
