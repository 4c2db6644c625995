// hierarchy_descendants(), hierarchy_ancestors(), hierarchy_siblings() and hierarchy_contains().
#include "navigate/contains.h"
#include "navigate/node_navigators.h"
#include "navigate/table_walk.h"
#include "sql/columns.h"

#define NODE_NAVIGATOR(name, arguments, direction)                                               \
    HIERARCHY_SET_FUNCTION(                                                                      \
        name, arguments,                                                                         \
        [](const pg::Call& call) -> pg::Cursor& { return navigate::navigate(call, direction); }, \
        [](const pg::Call& call) { return navigate::estimate(call, direction); },                \
        navigate::navigator_columns, "start_rank", sql::kRankName)

namespace hierarchy::functions {

using core::Direction;

NODE_NAVIGATOR(hierarchy_descendants, kNavigator, Direction::kDescendants)
NODE_NAVIGATOR(hierarchy_ancestors, kNavigator, Direction::kAncestors)
NODE_NAVIGATOR(hierarchy_siblings, kSiblings, Direction::kSiblings)

// The overloads that take distinct_nodes, or params too, as text; the install script says why.
NODE_NAVIGATOR(hierarchy_descendants_untyped, kUntypedNavigator, Direction::kDescendants)
NODE_NAVIGATOR(hierarchy_ancestors_untyped, kUntypedNavigator, Direction::kAncestors)
NODE_NAVIGATOR(hierarchy_descendants_untyped_flag, kUntypedFlagNavigator, Direction::kDescendants)
NODE_NAVIGATOR(hierarchy_ancestors_untyped_flag, kUntypedFlagNavigator, Direction::kAncestors)

// Nothing tells the size of one key's subtree, so the row forms keep the estimates of the install
// script.
HIERARCHY_SET_FUNCTION(hierarchy_walk_down, kWalkDown, navigate::walk_down)
HIERARCHY_SET_FUNCTION(hierarchy_walk_up, kWalkUp, navigate::walk_up)

HIERARCHY_REGISTER(hierarchy_contains, pg::signature::kContains)
HIERARCHY_FUNCTION(hierarchy_contains) {
    const std::optional<bool> known = navigate::contains_as_remembered(fcinfo);
    return known.has_value() ? BoolGetDatum(*known)
                             : pg::evaluate(fcinfo, pg::signature::kContains, navigate::contains);
}

}  // namespace hierarchy::functions
