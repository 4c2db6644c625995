// hierarchy_descendants_aggregate(): measures over each node's subtree.
#include "aggregate/subtree_totals.h"

namespace hierarchy::aggregate::upward {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSourceArgument) && SubtreePlan::added_rows_of(call) == 0) {
        return pg::no_rows();
    }
    return measure_subtrees(call, pg::plan_for<SubtreePlan>(call));
}

double estimate(const pg::Call& call) {
    const auto& plan = pg::plan_for<SubtreePlan>(call);
    constexpr double kGroups = 10;
    return (plan.selected_rows() + std::popcount(plan.added_rows)) *
           (plan.is_grouped() ? kGroups : 1);
}

}  // namespace
}  // namespace hierarchy::aggregate::upward

HIERARCHY_SET_FUNCTION(hierarchy_descendants_aggregate, hierarchy::aggregate::SubtreePlan::kParams,
                       hierarchy::aggregate::upward::open, hierarchy::aggregate::upward::estimate,
                       hierarchy::pg::columns_of<hierarchy::aggregate::SubtreePlan>)
