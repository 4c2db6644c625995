// The steps of generate() that have a file each. Only the core uses them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/forest.h"
#include "core/generate.h"

namespace hierarchy::core {

// The fast path: the hierarchy, with any orphans as roots, if no key is placed twice, no period
// cuts a row off and no option refuses it. Otherwise nothing, and the general path must decide.
std::optional<Hierarchy> plain_trees(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                                     const Options& options, Id depth);

// The exact number of nodes if that is at most `limit`, and otherwise a lower bound above `limit`.
// With Cycles::kError, the forest must have passed refuse_cycles().
std::uint64_t count_nodes(Runtime& runtime, const Rows& rows, const Forest& forest, Cycles cycles,
                          std::uint64_t limit);

// Chooses the roots of the orphans' trees. `orphans` is in sibling order. Throws a Refusal for an
// island unless cycles are broken up.
Forest orphan_forest(Runtime& runtime, const Rows& rows, std::span<const Id> orphans,
                     Cycles cycles);

// A spanning tree for each root. Throws a Refusal if they have more than `max_rows` nodes.
Hierarchy spanning_trees(Runtime& runtime, const Rows& rows, const Forest& forest,
                         std::uint64_t max_rows);

}  // namespace hierarchy::core
