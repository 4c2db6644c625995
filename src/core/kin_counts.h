// Counts over each node's siblings, children or subtree. Each has a number for each node.
#pragma once

#include "core/outline.h"

namespace hierarchy::core {

// Siblings are the nodes with one parent rank, whether or not the outline has that parent.
Vector<Id> sibling_ranks(Runtime& runtime, const Outline& outline);

inline Vector<Id> sibling_ranks(Runtime& runtime, const Hierarchy& hierarchy) {
    return sibling_ranks(runtime, Outline(hierarchy.nodes));
}

Vector<Id> child_counts(Runtime& runtime, const Outline& outline);

// The same, but a node at the last level that `depth` allows counts the children that were cut off.
Vector<Id> child_counts(Runtime& runtime, const Rows& rows, const Hierarchy& hierarchy,
                        std::optional<std::int32_t> depth);

// Which children a spanning tree leaves to a node shows only in the tree itself. So for one that is
// cut at `depth`, they are counted in `deeper`, which goes one level further.
Vector<Id> child_counts_in(Runtime& runtime, const Hierarchy& deeper, std::int32_t depth);

// The distinct values in each subtree, without building a set for any.
// Node n has the values values[offsets[n], offsets[n + 1]), each below `value_count` or kNone,
// which is not counted. Takes O(values * log depth).
Vector<Id> count_distinct(Runtime& runtime, const Outline& outline, std::span<const Id> offsets,
                          std::span<const Id> values, Id value_count);

}  // namespace hierarchy::core
