// hierarchy_ancestors_aggregate(): measures over the path from a start node down to each node.
#include "aggregate/path_totals.h"

namespace hierarchy::aggregate {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSourceArgument)) {
        return pg::no_rows();
    }
    return measure_paths(call, pg::plan_for<PathPlan>(call));
}

double estimate(const pg::Call& call) {
    const auto& plan = pg::plan_for<PathPlan>(call);
    return plan.has_selection ? plan.selected_rows() : plan.rows();
}

}  // namespace
}  // namespace hierarchy::aggregate

HIERARCHY_SET_FUNCTION(hierarchy_ancestors_aggregate, hierarchy::aggregate::PathPlan::kParams,
                       hierarchy::aggregate::open, hierarchy::aggregate::estimate,
                       hierarchy::pg::columns_of<hierarchy::aggregate::PathPlan>)
