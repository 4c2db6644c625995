// hierarchy_descendants_aggregate(): measures over each node's subtree.
#include "aggregate/subtree_totals.h"

namespace hierarchy::aggregate {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSourceArgument) &&
        SubtreePlan::added_rows_of(call).empty()) {
        return pg::no_rows();
    }
    return measure_subtrees(call, pg::plan_for<SubtreePlan>(call));
}

double estimate(const pg::Call& call) {
    const auto& plan = pg::plan_for<SubtreePlan>(call);
    return plan.selected_rows() + plan.added_rows.count();
}

}  // namespace
}  // namespace hierarchy::aggregate

HIERARCHY_SET_FUNCTION(hierarchy_descendants_aggregate, hierarchy::aggregate::SubtreePlan::kParams,
                       hierarchy::aggregate::open, hierarchy::aggregate::estimate)
