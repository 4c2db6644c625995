// A stable counting sort.
#pragma once

#include <span>
#include <utility>

#include "core/row_groups.h"
#include "core/runtime.h"

namespace hierarchy::core {

// Group g is members[offsets[g], offsets[g + 1]), in rising order.
struct Groups {
    Vector<Id> offsets;
    Vector<Id> members;
};

// Puts each index i into the group group_of[i], or into none for kNone.
inline Groups group_by(Runtime& runtime, std::span<const Id> group_of, Id group_count) {
    RowGroups padded = group_rows(runtime, group_of, group_count);
    padded.offsets.resize(std::size_t{group_count} + 1);
    padded.rows.resize(padded.offsets.back());
    return {std::move(padded.offsets), std::move(padded.rows)};
}

}  // namespace hierarchy::core
