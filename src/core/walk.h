// The rows at and below, or at and above, some keys: each once, at its shortest distance.
#pragma once

#include <cstdint>
#include <span>

#include "core/generate.h"

namespace hierarchy::core {

struct Visit {
    Id row;
    Id distance;
};

struct WalkStart {
    // The rows that have these keys are at distance 0. No key may come twice.
    std::span<const Id> keys;

    // Only downwards: the rows whose parent key is a start key that no row has.
    std::span<const Id> rowless_children;

    Id most_distance;
};

// In preorder. A row goes under the first parent that a breadth-first search in sibling order
// finds.
Vector<Visit> walk_down(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                        const WalkStart& start);

// The farthest first, and in sibling order at each distance.
Vector<Visit> walk_up(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                      const WalkStart& start);

}  // namespace hierarchy::core
