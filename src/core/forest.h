// The trees of a hierarchy while they are still folded up, and the walk that unfolds them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "core/row_groups.h"
#include "core/rows.h"
#include "core/runtime.h"

namespace hierarchy::core {

inline constexpr Period kAlways{0, std::numeric_limits<std::uint32_t>::max()};
inline constexpr Id kAnyDepth = kNone;

inline bool is_empty(Period period) {
    return period.from >= period.until;
}

inline bool contains(Period outer, Period inner) {
    return outer.from <= inner.from && inner.until <= outer.until;
}

// The validity of `row` under a node of validity `above`.
inline Period validity_under(const Rows& rows, Id row, Period above) {
    if (rows.period.empty()) {
        return above;
    }
    const Period own = rows.period[row];
    return {std::max(own.from, above.from), std::min(own.until, above.until)};
}

inline Rows without_periods(Rows rows) {
    rows.period = {};
    return rows;
}

// The row's key, with a NULL turned into a key that no other row has and no row is a child of.
inline Id key_or_row(const Rows& rows, Id row) {
    const Id key = rows.key[row];
    return key == kNone ? row : key;
}

struct Root {
    Id row;
    bool is_generated;
};

inline Period validity_of(const Rows& rows, Root root) {
    return root.is_generated ? kAlways : validity_under(rows, root.row, kAlways);
}

// Either the regular trees or the orphans' trees.
struct Forest {
    Vector<Root> roots;  // in rank order
    RowGroups children;  // by parent key, in sibling order; only rows that these trees hold
    Id depth;
};

// One place that a row takes in the hierarchy.
struct Occurrence {
    Id row;
    Id key;  // as key_or_row() gives it
    Id level;
    Period validity;
    bool is_cycle;
    bool is_generated;
};

// Meets the occurrences of a forest in preorder. visitor.enter(occurrence) says whether to go
// below it, and if so visitor.leave(key) follows its subtree. A cycle never has anything below it.
// The walk ends early once visitor.is_done().
template <typename Visitor>
void walk(Runtime& runtime, const Rows& rows, const Forest& forest, Id depth, Visitor& visitor) {
    struct Frame {
        Id key;
        Id next_child;
        Period validity;
    };
    Vector<Frame> path(&runtime);
    auto is_on_path = zeroed<std::uint8_t>(runtime, rows.key.size());
    const RowGroups& children = forest.children;

    const auto meet = [&](Id row, Period validity, bool is_generated) {
        const Id key = key_or_row(rows, row);
        const auto level = static_cast<Id>(path.size() + 1);
        const bool is_cycle = is_on_path[key] != 0;
        if (!visitor.enter(Occurrence{row, key, level, validity, is_cycle, is_generated})) {
            return;
        }
        if (is_cycle || level > depth || children.of(key).empty()) {
            visitor.leave(key);
            return;
        }
        is_on_path[key] = 1;
        path.push_back({key, children.offsets[key], validity});
    };

    for (const Root root : forest.roots) {
        runtime.tick();
        meet(root.row, validity_of(rows, root), root.is_generated);
        while (!path.empty() && !visitor.is_done()) {
            runtime.tick();
            Frame& frame = path.back();
            if (frame.next_child == children.offsets[frame.key + 1]) {
                is_on_path[frame.key] = 0;
                visitor.leave(frame.key);
                path.pop_back();
                continue;
            }
            const Id row = children.rows[frame.next_child++];
            const Period validity = validity_under(rows, row, frame.validity);
            if (!is_empty(validity)) {
                meet(row, validity, false);
            }
        }
        if (visitor.is_done()) {
            return;
        }
    }
}

// Puts into preorder the items of a queue, in which each comes after its parent, `above(item)`, and
// siblings come in their order. A top has the parent kNone. Calls place(item, index, tree_size).
template <typename Above, typename Place>
void to_preorder(Runtime& runtime, std::size_t count, Above above, Place place) {
    auto sizes = filled<Id>(runtime, count, 1);
    sweep(runtime, 0, count, [&](Id from_end) {
        if (const Id item = static_cast<Id>(count) - 1 - from_end; above(item) != kNone) {
            sizes[above(item)] += sizes[item];
        }
    });

    // Each size is replaced by the index of the item's next child.
    Id next_top = 0;
    sweep(runtime, 0, count, [&](Id item) {
        Id& next = above(item) == kNone ? next_top : sizes[above(item)];
        const Id size = std::exchange(sizes[item], next + 1);
        place(item, next, size);
        next += size;
    });
}

}  // namespace hierarchy::core
