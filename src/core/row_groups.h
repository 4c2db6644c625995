// Rows gathered by key or by parent key, as compressed sparse rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "core/runtime.h"

namespace hierarchy::core {

// Calls step(i) for each i in [begin, end), polling between blocks. For passes over whole arrays,
// where a tick would cost as much as the step. Not for inner loops: a short range never polls.
template <typename Step>
void sweep(Runtime& runtime, std::size_t begin, std::size_t end, Step step) {
    constexpr std::size_t kBlock = 4096;
    while (begin < end) {
        const std::size_t stop = std::min(end, begin + kBlock);
        for (; begin < stop; ++begin) {
            step(static_cast<Id>(begin));
        }
        if (begin < end) {
            runtime.poll();
        }
    }
}

// The rows of `key` are rows[offsets[key], offsets[key + 1]). Both arrays end in at least kPadding
// spare entries, so that a reader may copy or prefetch a fixed amount without testing for the end.
struct RowGroups {
    static constexpr std::size_t kPadding = 8;

    Vector<Id> offsets;
    Vector<Id> rows;

    [[nodiscard]] std::span<const Id> of(Id key) const {
        return {rows.data() + offsets[key], rows.data() + offsets[key + 1]};
    }
};

// Groups every row by `key_of`, which is below `keys`, in row order. Rows with kNone are left out.
RowGroups group_rows(Runtime& runtime, std::span<const Id> key_of, Id keys);

// The same where keys are named by rows, as in Rows.
inline RowGroups group_rows(Runtime& runtime, std::span<const Id> key_of) {
    return group_rows(runtime, key_of, static_cast<Id>(key_of.size()));
}

// Groups only `members`, keeping their order.
RowGroups group_rows(Runtime& runtime, std::span<const Id> key_of, std::span<const Id> members);

inline Vector<Id> numbers_below(Runtime& runtime, Id count) {
    auto numbers = zeroed<Id>(runtime, count);
    sweep(runtime, 0, count, [&](Id number) { numbers[number] = number; });
    return numbers;
}

// The numbers below `count` that meet `wanted`, ascending.
template <typename Predicate>
Vector<Id> select_rows(Runtime& runtime, std::size_t count, Predicate wanted) {
    Vector<Id> selected(&runtime);
    sweep(runtime, 0, count, [&](Id row) {
        if (wanted(row)) {
            selected.push_back(row);
        }
    });
    return selected;
}

}  // namespace hierarchy::core
