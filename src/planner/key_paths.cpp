// A walk plans its lookup once, and then runs it for any key for as long as the connection lasts.
// The planner judges by the average key, and by the table and the settings of that moment. So it
// scans a table that was small then, or in which one row has most of the children, or it goes by
// the index on a tenant that had few rows. Each of these is ruinous for some later walk. Where a
// table has an index on the key that is looked up, the planner is therefore left no other way.
#include "planner/scan.h"
#include "sql/lookup.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
}

namespace hierarchy::planner {
namespace {

// The executor's parameters that hold a lookup's key. Any other statement has none.
Bitmapset* key_parameters(const PlannerInfo* root) {
    Bitmapset* keys = nullptr;
    for (; root != nullptr; root = root->parent_root) {
        for (const auto* subquery : items_of<SubPlan>(root->init_plans)) {
            if (subquery->subLinkType != EXPR_SUBLINK) {
                continue;
            }
            const Query* query =
                list_nth_node(PlannerInfo, root->glob->subroots, subquery->plan_id - 1)->parse;
            const char* label = linitial_node(TargetEntry, query->targetList)->resname;
            if (label != nullptr && same_text(label, sql::Lookup::kKeyLabel)) {
                keys = bms_add_member(keys, linitial_int(subquery->setParam));
            }
        }
    }
    return keys;
}

Bitmapset* add_parameters(Bitmapset* found, const RestrictInfo* condition) {
    pg::any_node(as_node(condition->clause), [&](Node* node) {
        if (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXEC) {
            found = bms_add_member(found, castNode(Param, node)->paramid);
        }
        return false;
    });
    return found;
}

// Whether the path seeks all of the key, with no column of its index left open before that.
bool seeks(const Path* path, const Bitmapset* key) {
    if (!IsA(path, IndexPath) || path->param_info != nullptr) {
        return false;
    }
    Bitmapset* sought = nullptr;
    int next_column = 0;
    for (const auto* clause :
         items_of<IndexClause>(reinterpret_cast<const IndexPath*>(path)->indexclauses)) {
        if (clause->indexcol > next_column) {
            break;
        }
        next_column = clause->indexcol + 1;
        sought = add_parameters(sought, clause->rinfo);
    }
    return bms_is_subset(key, sought);
}

// Each index is offered alone, so that no cheaper path pushes its own out.
List* paths_that_seek(PlannerInfo* root, RelOptInfo* relation, const Bitmapset* key) {
    List* const indexes = relation->indexlist;
    List* const usual = relation->pathlist;
    List* found = NIL;
    for (const auto* index : items_of<IndexOptInfo>(indexes)) {
        auto& plain = make<IndexOptInfo>(*index);
        plain.amhasgetbitmap = false;
        relation->indexlist = lappend(NIL, &plain);
        relation->pathlist = NIL;
        create_index_paths(root, relation);
        for (Path* path : items_of<Path>(relation->pathlist)) {
            if (seeks(path, key)) {
                found = lappend(found, path);
            }
        }
    }
    relation->indexlist = indexes;
    relation->pathlist = usual;
    return found;
}

}  // namespace

void keep_key_paths(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry& entry) {
    if (relation->indexlist == NIL || entry.inh || entry.tablesample != nullptr ||
        !enable_indexscan) {
        return;
    }
    const Bitmapset* keys = key_parameters(root);
    if (keys == nullptr || IS_DUMMY_REL(relation)) {
        return;
    }
    Bitmapset* compared = nullptr;
    for (const auto* condition : items_of<RestrictInfo>(relation->baserestrictinfo)) {
        compared = add_parameters(compared, condition);
    }
    const Bitmapset* key = bms_intersect(keys, compared);
    List* found = bms_is_empty(key) ? NIL : paths_that_seek(root, relation, key);
    if (found == NIL) {
        return;
    }

    // A lookup asks for an order only to be able to stop early, which a sort would not let it.
    List* ordered = NIL;
    for (Path* path : items_of<Path>(found)) {
        if (pathkeys_contained_in(root->query_pathkeys, path->pathkeys)) {
            ordered = lappend(ordered, path);
        }
    }
    relation->pathlist = NIL;
    for (Path* path : items_of<Path>(ordered != NIL ? ordered : found)) {
        add_path(relation, path);
    }
}

}  // namespace hierarchy::planner
