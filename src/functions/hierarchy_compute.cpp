// hierarchy_compute(): values that follow from those of a node's parent or children.
#include "formula/computed_rows.h"

namespace hierarchy::formula {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSource)) {
        return pg::no_rows();
    }
    return compute_rows(call, pg::plan_for<ComputePlan>(call));
}

double estimate(const pg::Call& call) {
    return pg::plan_for<SelectionPlan>(call).selected_rows();
}

}  // namespace
}  // namespace hierarchy::formula

HIERARCHY_SET_FUNCTION(hierarchy_compute, hierarchy::formula::kParams, hierarchy::formula::open,
                       hierarchy::formula::estimate,
                       hierarchy::pg::columns_of<hierarchy::formula::ComputePlan>)
