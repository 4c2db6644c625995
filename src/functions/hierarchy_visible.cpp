// hierarchy_visible(): the nodes that a collapsible tree shows.
#include "sql/columns.h"
#include "visible/visible_rows.h"

namespace hierarchy::visible {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (pg::Source::is_shapeless(call, kSource)) {
        return pg::no_rows();
    }
    return visible_rows(call, pg::plan_for<Plan>(call));
}

double estimate(const pg::Call& call) {
    constexpr double kNeighbours = 10;  // a node's children, or its ancestors
    const auto& plan = pg::plan_for<Plan>(call);
    const auto levels = call.arguments.integer(kLevels);
    const double rows = plan.reader->rows();
    return std::min({rows, plan.has_search ? kNeighbours * plan.reader->start_rows() : rows,
                     levels.has_value() ? std::pow(kNeighbours, *levels) : rows});
}

}  // namespace
}  // namespace hierarchy::visible

HIERARCHY_SET_FUNCTION(hierarchy_visible, hierarchy::visible::kParams, hierarchy::visible::open,
                       hierarchy::visible::estimate,
                       hierarchy::pg::columns_of<hierarchy::visible::Plan>,
                       hierarchy::pg::kRankName)
