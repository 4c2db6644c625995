// hierarchy_descendants(), hierarchy_ancestors() and hierarchy_siblings().
#include "navigator/node_navigators.h"

using hierarchy::core::Direction;
using hierarchy::navigator::node_navigator;
using hierarchy::navigator::untyped_navigator;

HIERARCHY_SET_FUNCTION(hierarchy_descendants, node_navigator<Direction::kDescendants>())
HIERARCHY_SET_FUNCTION(hierarchy_ancestors, node_navigator<Direction::kAncestors>())
HIERARCHY_SET_FUNCTION(hierarchy_siblings, node_navigator<Direction::kSiblings>())
HIERARCHY_SET_FUNCTION(hierarchy_descendants_untyped, untyped_navigator<Direction::kDescendants>())
HIERARCHY_SET_FUNCTION(hierarchy_ancestors_untyped, untyped_navigator<Direction::kAncestors>())
