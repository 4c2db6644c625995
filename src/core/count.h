// Counts the nodes of a forest before any memory is spent on them.
#pragma once

#include <cstdint>

#include "core/forest.h"
#include "core/generate.h"

namespace hierarchy::core {

// The exact number of nodes if that is at most `limit`, and otherwise a lower bound above `limit`.
// With Cycles::kError, the forest must have passed refuse_cycles().
std::uint64_t count_nodes(Runtime& runtime, const Rows& rows, const Forest& forest, Cycles cycles,
                          std::uint64_t limit);

}  // namespace hierarchy::core
