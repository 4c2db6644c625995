// hierarchy_ancestors_aggregate(): measures over the path from a start node down to each node.
#include "rollup/path_totals.h"

namespace hierarchy::functions::for_ancestors_aggregate {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    return rollup::measure_paths(call, sql::plan_for<rollup::PathPlan>(call));
}

double estimate(const pg::Call& call) {
    const auto& plan = sql::plan_for<rollup::PathPlan>(call);
    return plan.has_selection ? plan.selected_rows() : plan.rows();
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_ancestors_aggregate, kPathTotals, open, estimate,
                       rows::columns_of<rollup::PathPlan>)

}  // namespace hierarchy::functions::for_ancestors_aggregate
