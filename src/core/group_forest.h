// For a roll-up by group: one forest that holds, for each group, the nodes at which it matters.
//
// A cell is a pair of a node and a group that has rows at that node. A group's trees are made of
// its cells' nodes and their selected ancestors, in rank order. So an ordinary roll-up of this
// forest gives every result, at a cost that follows the cells and the results.
#pragma once

#include <cstdint>
#include <span>

#include "core/outline.h"

namespace hierarchy::core {

struct Cells {
    std::span<const Id> node;   // kNone for rows that belong to no node
    std::span<const Id> group;  // below group_count
    Id group_count;
};

struct GroupForest {
    // A node's row is its node in the outline; kNone makes a tree of its own.
    Vector<Node> nodes;
    Vector<Id> place_of_cell;

    // Group g has the places from group_offsets[g] up to group_offsets[g + 1].
    Vector<Id> group_offsets;
};

// `is_selected` has an entry for each node. This gives the number of pairs of a selected node and a
// group in its subtree, without making them.
std::uint64_t count_groups(Runtime& runtime, const Outline& outline,
                           std::span<const bool> is_selected, const Cells& cells);

GroupForest group_forest(Runtime& runtime, const Outline& outline,
                         std::span<const bool> is_selected, const Cells& cells);

}  // namespace hierarchy::core
