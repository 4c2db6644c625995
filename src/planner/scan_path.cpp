// The planner's side of the custom scan. For a call of ours in FROM it offers a path in place of
// the function scan, which notes the columns that the query never reads and the order in which the
// rows come. A call that needs the function scan's tuplestore is left alone.
#include "pg/call.h"
#include "planner/preparation.h"
#include "planner/pushed_conditions.h"
#include "planner/scan.h"
#include "sql/plan_survey.h"

extern "C" {
#include "access/sysattr.h"
#include "optimizer/pathnode.h"
#include "optimizer/prep.h"
#include "optimizer/restrictinfo.h"
#include "parser/parsetree.h"
#include "utils/typcache.h"
}

namespace hierarchy::planner {
namespace {

set_rel_pathlist_hook_type previous_hook = nullptr;

const CustomScanMethods kScanMethods{sql::kScanName, make_scan_state};

const RangeTblFunction* function_of(const RangeTblEntry* entry) {
    return linitial_node(RangeTblFunction, entry->functions);
}

Expr* column_of(const RelOptInfo* relation, TupleDesc result, int position) {
    const auto* column = TupleDescAttr(result, position);
    return as_expr(makeVar(relation->relid, position + 1, column->atttypid, column->atttypmod,
                           column->attcollation, 0));
}

bool is_read(const RelOptInfo* relation, List* conditions, int attribute) {
    Bitmapset* read = nullptr;
    pull_varattnos(as_node(relation->reltarget->exprs), relation->relid, &read);
    pull_varattnos(as_node(conditions), relation->relid, &read);
    return bms_is_member(attribute - FirstLowInvalidHeapAttributeNumber, read);
}

// The fields of the first column that the query never reads, if that is the `node` of a row form.
// A Var of another level may pass for it, which only makes more fields count as read.
Bitmapset* unread_fields(PlannerInfo* root, const RelOptInfo* relation, const FuncExpr* call,
                         TupleDesc result) {
    const Oid type = TupleDescAttr(result, 0)->atttypid;
    if (type != exprType(static_cast<Node*>(linitial(call->args))) ||
        get_typtype(type) != TYPTYPE_COMPOSITE) {
        return nullptr;
    }
    const auto is_row = [&](Node* node) {
        return IsA(node, Var) && castNode(Var, node)->varno == static_cast<int>(relation->relid) &&
               castNode(Var, node)->varattno == 1 && castNode(Var, node)->vartype == type;
    };
    Bitmapset* unread = bms_add_range(nullptr, 0, lookup_rowtype_tupdesc_copy(type, -1)->natts - 1);
    const Node* selected_from = nullptr;
    const auto is_whole_use = [&](Node* node) {
        if (IsA(node, FieldSelect) && is_row(as_node(castNode(FieldSelect, node)->arg))) {
            unread = bms_del_member(unread, castNode(FieldSelect, node)->fieldnum - 1);
            selected_from = as_node(castNode(FieldSelect, node)->arg);
            return false;
        }
        return std::exchange(selected_from, nullptr) != node && is_row(node);
    };
    const bool is_used_whole = pg::any_node(as_node(root->parse), is_whole_use) ||
                               pg::any_node(as_node(root->append_rel_list), is_whole_use);
    return is_used_whole ? nullptr : unread;
}

Plan* make_plan(PlannerInfo* root, RelOptInfo* relation, CustomPath* path, List* targets,
                List* clauses, List* /*children*/) {
    const RangeTblFunction* function = function_of(planner_rt_fetch(relation->relid, root));
    TupleDesc result = result_of(function);
    CustomScan* scan = makeNode(CustomScan);
    scan->flags = path->flags;
    scan->methods = &kScanMethods;
    scan->scan.plan.targetlist = targets;
    scan->scan.plan.qual = extract_actual_clauses(clauses, false);
    scan->custom_exprs = lcons(function->funcexpr, list_copy(path->custom_private));
    for (int i = 0; i < result->natts; ++i) {
        scan->custom_scan_tlist =
            lappend(scan->custom_scan_tlist,
                    makeTargetEntry(column_of(relation, result, i), i + 1,
                                    pstrdup(NameStr(TupleDescAttr(result, i)->attname)), false));
        if (!is_read(relation, scan->scan.plan.qual, i + 1)) {
            scan->custom_private = lappend_int(scan->custom_private, i);
        }
    }
    for (const int field : members_of(
             unread_fields(root, relation, castNode(FuncExpr, function->funcexpr), result))) {
        scan->custom_private = lappend_int(scan->custom_private, result->natts + field);
    }
    if (is_read(relation, NIL, 0)) {
        Var* row =
            makeWholeRowVar(planner_rt_fetch(relation->relid, root), relation->relid, 0, false);
        scan->custom_scan_tlist =
            lappend(scan->custom_scan_tlist,
                    makeTargetEntry(as_expr(row), result->natts + 1, nullptr, true));
    }
    return &scan->scan.plan;
}

const CustomPathMethods kPathMethods{"Hierarchy", make_plan, nullptr};

// Null if the column is not listed as a bigint, or the query has no use for its order.
PathKey* key_of(PlannerInfo* root, RelOptInfo* relation, TupleDesc result, const char* name) {
    for (int i = 0; name != nullptr && i < result->natts; ++i) {
        const auto* column = TupleDescAttr(result, i);
        if (column->atttypid == INT8OID && same_text(NameStr(column->attname), name) &&
            is_read(relation, NIL, i + 1)) {
            List* keys = pg::sorted_by_bigint(root, relation, column_of(relation, result, i));
            return keys == NIL ? nullptr : linitial_node(PathKey, keys);
        }
    }
    return nullptr;
}

// The planner's own orders leave out a key that is constant or repeated, so this one must too.
List* order_of(PlannerInfo* root, RelOptInfo* relation, TupleDesc result,
               const pg::Function& function) {
    List* order = NIL;
    for (const char* name : {function.sorted_by, function.then_by}) {
        PathKey* key = key_of(root, relation, result, name);
        if (key == nullptr) {
            break;
        }
        if (!key->pk_eclass->ec_has_const) {
            order = list_append_unique_ptr(order, key);
        }
    }
    return order;
}

// A query that writes or locks rows also carries a copy of each of our rows, for its recheck after
// a concurrent update. That copy needs only the columns that are read, so it does not count here.
bool reads_whole_row(PlannerInfo* root, const RelOptInfo* relation) {
    if (!is_read(relation, extract_actual_clauses(relation->baserestrictinfo, false), 0)) {
        return false;
    }
    const PlanRowMark* mark = get_plan_rowmark(root->rowMarks, relation->relid);
    const Expr* copy = nullptr;
    for (int i = 0; mark != nullptr && i < list_length(root->processed_tlist); ++i) {
        const auto* target = list_nth_node(TargetEntry, root->processed_tlist, i);
        if (target->resjunk && target->resname != nullptr &&
            same_text(target->resname, psprintf("wholerow%u", mark->rowmarkId))) {
            copy = target->expr;
        }
    }
    const auto is_other_use = [&](Node* node) {
        return IsA(node, Var) && as_expr(node) != copy &&
               castNode(Var, node)->varno == static_cast<int>(relation->relid) &&
               castNode(Var, node)->varattno == InvalidAttrNumber;
    };
    return copy == nullptr || pg::any_node(as_node(root->parse), is_other_use);
}

// Ordinality and whole-row references are left to the function scan.
void choose_paths(PlannerInfo* root, RelOptInfo* relation, Index index, RangeTblEntry* entry) {
    if (previous_hook != nullptr) {
        previous_hook(root, relation, index, entry);
    }
    keep_key_paths(root, relation, *entry);
    const pg::Function* function = function_in(entry);
    if (function == nullptr || entry->funcordinality || list_length(relation->pathlist) != 1) {
        return;
    }
    const auto* plain = static_cast<Path*>(linitial(relation->pathlist));
    if (function->open == nullptr || plain->pathtype != T_FunctionScan ||
        reads_whole_row(root, relation)) {
        return;
    }
    TupleDesc result = result_of(function_of(entry));
    if (result == nullptr) {
        return;
    }
    CustomPath* path = makeNode(CustomPath);
    path->path = *plain;
    path->path.type = T_CustomPath;
    path->path.pathtype = T_CustomScan;
    path->path.pathkeys = order_of(root, relation, result, *function);
    path->flags = CUSTOMPATH_SUPPORT_PROJECTION | CUSTOMPATH_SUPPORT_BACKWARD_SCAN;
    path->custom_private = conditions_to_push(root, relation, *function);
    if (may_run_in_workers(root, relation, castNode(FuncExpr, function_of(entry)->funcexpr))) {
        relation->consider_parallel = true;
        path->path.parallel_safe = true;
    }
    path->methods = &kPathMethods;
    relation->pathlist = lappend(NIL, path);
}

}  // namespace

const pg::Function* function_in(const RangeTblEntry* entry) {
    if (entry->rtekind != RTE_FUNCTION || list_length(entry->functions) != 1 ||
        !IsA(function_of(entry)->funcexpr, FuncExpr)) {
        return nullptr;
    }
    return pg::Registration::find(castNode(FuncExpr, function_of(entry)->funcexpr)->funcid);
}

TupleDesc result_of(const RangeTblFunction* function) {
    if (function->funccolnames != NIL) {
        return BuildDescFromLists(function->funccolnames, function->funccoltypes,
                                  function->funccoltypmods, function->funccolcollations);
    }
    return get_expr_result_tupdesc(function->funcexpr, true);
}

void install_scan() {
    RegisterCustomScanMethods(&kScanMethods);
    previous_hook = std::exchange(set_rel_pathlist_hook, choose_paths);
}

}  // namespace hierarchy::planner
