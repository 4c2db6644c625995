// The columns hierarchy_sibling_rank and hierarchy_child_count.
#pragma once

#include "core/generate.h"

namespace hierarchy::core {

// Each has a number for each node, in rank order.
Vector<Id> sibling_ranks(Runtime& runtime, const Hierarchy& hierarchy);

// A node at the last level that `depth` allows counts the children that were cut off.
Vector<Id> child_counts(Runtime& runtime, const Rows& rows, const Hierarchy& hierarchy,
                        std::optional<std::int32_t> depth);

// Which children a spanning tree leaves to a node shows only in the tree itself. So for one that is
// cut at `depth`, they are counted in `deeper`, which goes one level further.
Vector<Id> child_counts_in(Runtime& runtime, const Hierarchy& deeper, std::int32_t depth);

}  // namespace hierarchy::core
