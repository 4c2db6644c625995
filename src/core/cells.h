// For a roll-up by group. A cell is a pair of a node and a group that has rows at that node.
#pragma once

#include <cstdint>
#include <span>

#include "core/graph_folding.h"
#include "core/outline.h"

namespace hierarchy::core {

struct Cells {
    std::span<const Id> node;   // kNone for rows that belong to no node
    std::span<const Id> group;  // below group_count
    Id group_count;
};

// By group and then by node, with kNone last.
struct SortedCells {
    Vector<Id> place_of_cell;
    Vector<Id> node_of_place;

    // Group g has the places from group_offsets[g] up to group_offsets[g + 1].
    Vector<Id> group_offsets;
};

SortedCells sort_cells(Runtime& runtime, Id node_count, const Cells& cells);

// The number of pairs of a selected node and a group at or below it, without making them.
// `is_selected` has an entry for each node.
std::uint64_t count_groups(Runtime& runtime, const Outline& outline,
                           std::span<const bool> is_selected, const Cells& cells);
std::uint64_t count_groups(Runtime& runtime, const Folding& folding,
                           std::span<const bool> is_selected, const Cells& cells);

// For each part, and within it for each group: 1 if the group has a cell at or below the part.
Vector<std::uint8_t> groups_below(Runtime& runtime, const Folding& folding,
                                  const SortedCells& cells);

// The links with a leaf for each place, under the node of that place, so that one search finds a
// node's cells. A leaf's number is its place, and the nodes are numbered after the leaves.
Adjacency with_leaves(Runtime& runtime, const Adjacency& children,
                      std::span<const Id> node_of_place);

}  // namespace hierarchy::core
