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

// kNone is no limit.
struct WalkLimits {
    Id most_distance = kNone;

    // Only downwards: how many of a key's children are followed, of those that are not left out. A
    // start row counts among its siblings, although it is not visited there.
    Id most_siblings = kNone;
};

// What a walk does at a row: visits it and goes on, only visits it, or neither.
enum class Passage : std::uint8_t { kOpen, kStop, kLeftOut };

// A row whose parent key is a start key that no row has.
struct RowlessChild {
    Id row;
    Id start;  // any small number that tells those start keys apart
};

struct WalkStart {
    // The rows that have these keys are at distance 0. No key may come twice.
    std::span<const Id> keys;

    std::span<const RowlessChild> rowless_children;  // only downwards, in the order of their rows
    WalkLimits limits;
    std::span<const Passage> passages = {};  // for each row, or empty if all are open

    [[nodiscard]] Passage passage(Id row) const {
        return passages.empty() ? Passage::kOpen : passages[row];
    }
};

// In preorder. A row goes under the first parent that a breadth-first search in sibling order
// finds.
Vector<Visit> walk_down(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                        const WalkStart& start);

// The farthest first, and in sibling order at each distance.
Vector<Visit> walk_up(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                      const WalkStart& start);

}  // namespace hierarchy::core
