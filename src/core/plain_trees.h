// The generator's fast path, for data in which every key is placed once.
#pragma once

#include <optional>

#include "core/generate.h"

namespace hierarchy::core {

// The hierarchy, with any orphans as roots, if no key is placed twice, no period cuts a row off
// and no option refuses it. Otherwise nothing, and the general path must decide.
std::optional<Hierarchy> plain_trees(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                                     const Options& options, Id depth);

}  // namespace hierarchy::core
