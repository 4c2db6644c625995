// The spanning trees of a forest's roots.
#pragma once

#include <cstdint>

#include "core/forest.h"
#include "core/generate.h"

namespace hierarchy::core {

// Throws a Refusal if they have more than `max_rows` nodes.
Hierarchy spanning_trees(Runtime& runtime, const Rows& rows, const Forest& forest,
                         std::uint64_t max_rows);

}  // namespace hierarchy::core
