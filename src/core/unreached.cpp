// From each unreached row, the explanation climbs to the first row of its parent key, and so on. A
// climb ends at a row without a parent, at a key that is reached (which only a period can cause),
// at a row of an earlier climb, or at a row of its own, which closes a cycle. No row is climbed
// through twice, so the whole takes linear time.
#include "core/unreached.h"

#include "core/search.h"

namespace hierarchy::core {
namespace {

// `row` lies on a cycle of first rows.
Vector<Id> cycle_through(Runtime& runtime, const Rows& rows, Id row) {
    std::size_t length = 1;
    for (Id above = rows.parent[row]; above != row; above = rows.parent[above]) {
        runtime.tick();
        ++length;
    }
    auto path = zeroed<Id>(runtime, length + 1);
    sweep(runtime, 0, path.size(), [&](Id step) {
        path[length - step] = row;
        row = rows.parent[row];
    });
    return path;
}

Vector<std::uint8_t> reached_keys(Runtime& runtime, const Rows& rows,
                                  std::span<const std::uint8_t> reached) {
    auto keys = zeroed<std::uint8_t>(runtime, reached.size());
    sweep(runtime, 0, reached.size(), [&](Id row) { keys[key_or_row(rows, row)] |= reached[row]; });
    return keys;
}

}  // namespace

Reached find_reached(Runtime& runtime, const Rows& rows) {
    Reached reached =
        Search(runtime, rows, group_rows(runtime, rows.parent)).find_descendants(kAnyDepth);
    sweep(runtime, 0, reached.size(), [&](Id row) { reached[row] |= rows.is_start[row]; });
    return reached;
}

Reached find_reached(Runtime& runtime, const Rows& rows, const Hierarchy& hierarchy) {
    auto reached = zeroed<std::uint8_t>(runtime, rows.key.size());
    sweep(runtime, 0, hierarchy.nodes.size(),
          [&](Id index) { reached[hierarchy.nodes[index].row] = 1; });

    // A spanning tree passes over the further rows of a key, though it reaches them.
    if (hierarchy.validity.empty() && std::ranges::find(reached, 0) != reached.end()) {
        const auto keys = reached_keys(runtime, rows, reached);
        sweep(runtime, 0, reached.size(), [&](Id row) {
            if (rows.is_start[row] != 0 ||
                (rows.parent[row] != kNone && keys[rows.parent[row]] != 0)) {
                reached[row] = 1;
            }
        });
    }
    return reached;
}

Unreached explain_unreached(Runtime& runtime, const Rows& rows,
                            std::span<const std::uint8_t> reached) {
    Unreached result{0, Vector<Id>(&runtime), 0, Vector<Id>(&runtime), kNone};
    const auto is_key_reached = reached_keys(runtime, rows, reached);
    auto climb_of = filled(runtime, reached.size(), kNone);
    sweep(runtime, 0, reached.size(), [&](Id first) {
        if (reached[first] != 0) {
            return;
        }
        ++result.count;
        if (const Id parent = rows.parent[first]; parent == kNone) {
            result.tops.push_back(first);
        } else if (is_key_reached[parent] != 0) {
            result.out_of_period = std::min(result.out_of_period, first);
        }
        Id row = first;
        while (row != kNone && climb_of[row] == kNone && is_key_reached[row] == 0) {
            runtime.tick();
            climb_of[row] = first;
            row = rows.parent[row];
        }
        if (row != kNone && climb_of[row] == first && result.cycle_count++ == 0) {
            result.cycle = cycle_through(runtime, rows, row);
        }
    });
    return result;
}

}  // namespace hierarchy::core
