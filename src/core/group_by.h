// A stable counting sort.
#pragma once

#include <span>

#include "core/runtime.h"

namespace hierarchy::core {

// Group g is members[offsets[g], offsets[g + 1]), in rising order.
struct Groups {
    Vector<Id> offsets;
    Vector<Id> members;
};

// Puts each index i into the group group_of[i], or into none for kNone.
inline Groups group_by(Runtime& runtime, std::span<const Id> group_of, Id group_count) {
    Vector<Id> offsets = filled<Id>(runtime, std::size_t{group_count} + 1, 0);
    for (const Id group : group_of) {
        runtime.tick();
        if (group != kNone) {
            ++offsets[group];
        }
    }
    for (Id group = 1; group <= group_count; ++group) {
        runtime.tick();
        offsets[group] += offsets[group - 1];
    }
    Vector<Id> members = filled<Id>(runtime, offsets.back(), 0);
    for (auto index = static_cast<Id>(group_of.size()); index-- > 0;) {
        runtime.tick();
        if (group_of[index] != kNone) {
            members[--offsets[group_of[index]]] = index;
        }
    }
    return {std::move(offsets), std::move(members)};
}

}  // namespace hierarchy::core
