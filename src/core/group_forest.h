// For a roll-up by group: one forest that holds, for each group, the nodes at which it matters.
//
// A group's trees are made of its cells' nodes and their selected ancestors, in rank order. So an
// ordinary roll-up of this forest gives every result, at a cost that follows the cells and the
// results.
#pragma once

#include <cstdint>
#include <span>

#include "core/cells.h"

namespace hierarchy::core {

struct GroupForest {
    // A node's row is its node in the outline; kNone makes a tree of its own.
    Vector<Node> nodes;
    Vector<Id> place_of_cell;

    // Group g has the places from group_offsets[g] up to group_offsets[g + 1].
    Vector<Id> group_offsets;
};

// `is_selected` has an entry for each node, and `pair_count` is what count_groups() gives.
GroupForest group_forest(Runtime& runtime, const Outline& outline,
                         std::span<const bool> is_selected, const Cells& cells,
                         std::uint64_t pair_count);

}  // namespace hierarchy::core
