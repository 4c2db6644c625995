// hierarchy_compute(): values that follow from those of a node's parents, children or facts.
#include "formula/compute.h"

namespace hierarchy::functions::for_compute {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    return formula::compute_rows(call, sql::plan_for<formula::ComputePlan>(call));
}

double estimate(const pg::Call& call) {
    constexpr double kGroups = 10;
    return sql::plan_for<formula::SelectionPlan>(call).selected_rows() *
           (call.arguments.is_null("group_by") ? 1 : kGroups);
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_compute, kCompute, open, estimate,
                       rows::columns_of<formula::ComputePlan>)

}  // namespace hierarchy::functions::for_compute
