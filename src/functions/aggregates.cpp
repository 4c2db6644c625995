// hierarchy_descendants_aggregate() and hierarchy_ancestors_aggregate(): measures over each node's
// subtree, and over the path from a start node down to each node.
#include "rollup/path_totals.h"
#include "rollup/subtree_totals.h"

namespace hierarchy::functions::for_aggregates {
namespace {

using rollup::PathPlan;
using rollup::SubtreePlan;

pg::Cursor& open_subtrees(const pg::Call& call) {
    if (sql::Source::is_shapeless(call) && SubtreePlan::added_rows_of(call) == 0) {
        return pg::no_rows();
    }
    return measure_subtrees(call, sql::plan_for<SubtreePlan>(call));
}

double estimate_subtrees(const pg::Call& call) {
    constexpr double kGroups = 10;
    const auto& plan = sql::plan_for<SubtreePlan>(call);
    return (plan.selected_rows() + std::popcount(plan.added_rows)) *
           (plan.is_grouped() ? kGroups : 1);
}

pg::Cursor& open_paths(const pg::Call& call) {
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    return measure_paths(call, sql::plan_for<PathPlan>(call));
}

double estimate_paths(const pg::Call& call) {
    const auto& plan = sql::plan_for<PathPlan>(call);
    return plan.has_selection ? plan.selected_rows() : plan.rows();
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_descendants_aggregate, kSubtreeTotals, open_subtrees,
                       estimate_subtrees, rows::columns_of<SubtreePlan>)
HIERARCHY_SET_FUNCTION(hierarchy_ancestors_aggregate, kPathTotals, open_paths, estimate_paths,
                       rows::columns_of<PathPlan>)

}  // namespace hierarchy::functions::for_aggregates
