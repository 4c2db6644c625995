// hierarchy_descendants_aggregate(): measures over each node's subtree.
#include "rollup/subtree_plan.h"

namespace hierarchy::functions::for_descendants_aggregate {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (sql::Source::is_shapeless(call) && rollup::SubtreePlan::added_rows_of(call) == 0) {
        return pg::no_rows();
    }
    return rollup::measure_subtrees(call, sql::plan_for<rollup::SubtreePlan>(call));
}

double estimate(const pg::Call& call) {
    const auto& plan = sql::plan_for<rollup::SubtreePlan>(call);
    constexpr double kGroups = 10;
    return (plan.selected_rows() + std::popcount(plan.added_rows)) *
           (plan.is_grouped() ? kGroups : 1);
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_descendants_aggregate, kSubtreeTotals, open, estimate,
                       rows::columns_of<rollup::SubtreePlan>)

}  // namespace hierarchy::functions::for_descendants_aggregate
