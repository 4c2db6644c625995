// Chooses the roots of the orphans' trees.
#pragma once

#include <span>

#include "core/forest.h"
#include "core/generate.h"

namespace hierarchy::core {

// `orphans` is in sibling order. Throws a Refusal for an island unless cycles are broken up.
Forest orphan_forest(Runtime& runtime, const Rows& rows, std::span<const Id> orphans,
                     Cycles cycles);

}  // namespace hierarchy::core
