// hierarchy_visible(): the nodes that a collapsible tree shows.
#include "sql/columns.h"
#include "visible/visible_rows.h"

namespace hierarchy::functions::for_visible {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    return visible::visible_rows(call, sql::plan_for<visible::VisiblePlan>(call));
}

double estimate(const pg::Call& call) {
    constexpr double kNeighbours = 10;  // a node's children, or its ancestors
    const auto& plan = sql::plan_for<visible::VisiblePlan>(call);
    const auto levels = call.arguments.integer("levels");
    const double rows = plan.input->rows();
    return std::min({rows, plan.has_search ? kNeighbours * plan.input->start_rows() : rows,
                     levels.has_value() ? std::pow(kNeighbours, *levels) : rows});
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_visible, kVisible, open, estimate,
                       rows::columns_of<visible::VisiblePlan>, sql::kRankName)

}  // namespace hierarchy::functions::for_visible
