// The row forms of hierarchy_descendants() and hierarchy_ancestors(), and hierarchy_contains().
#include "walk/table_walk.h"

namespace hierarchy::walk {
namespace {

template <core::Direction kDirection>
pg::Cursor& open(const pg::Call& call) {
    return walk_table(call, kDirection);
}

}  // namespace
}  // namespace hierarchy::walk

using hierarchy::core::Direction;

// Nothing tells the size of one key's subtree, so they keep the estimates of the install script.
HIERARCHY_SET_FUNCTION(hierarchy_walk_down, -1, hierarchy::walk::open<Direction::kDescendants>,
                       nullptr)
HIERARCHY_SET_FUNCTION(hierarchy_walk_up, -1, hierarchy::walk::open<Direction::kAncestors>, nullptr)

HIERARCHY_FUNCTION(hierarchy_contains) {
    return hierarchy::pg::return_boolean(fcinfo, hierarchy::walk::contains);
}
