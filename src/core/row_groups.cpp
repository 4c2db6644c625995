#include "core/row_groups.h"

namespace hierarchy::core {
namespace {

// A stable counting sort of the rows member(0) to member(count - 1).
template <typename Member>
RowGroups counting_sort(Runtime& runtime, std::span<const Id> key_of, Id keys, std::size_t count,
                        Member member) {
    constexpr std::size_t kAhead = 32;

    // kNone becomes one more key after the last, which spares the loops a branch.
    const auto key_at = [&](std::size_t index) {
        return std::min(key_of[member(std::min(index, count - 1))], keys);
    };

    RowGroups groups{zeroed<Id>(runtime, std::size_t{keys} + 1 + RowGroups::kPadding),
                     zeroed<Id>(runtime, count + RowGroups::kPadding)};

    // Each key's cursor is one place to the right of its offset, so that once the rows are in, it
    // has become the next key's offset.
    Id* const cursors = groups.offsets.data() + 1;
    Id* const rows = groups.rows.data();

    sweep(runtime, 0, count, [&](Id index) {
        prefetch<true>(&cursors[key_at(index + kAhead)]);
        ++cursors[key_at(index)];
    });
    Id total = 0;
    sweep(runtime, 0, std::size_t{keys} + 1, [&](Id key) {
        const Id size = cursors[key];
        cursors[key] = total;
        total += size;
    });
    sweep(runtime, 0, count, [&](Id index) {
        prefetch<true>(&cursors[key_at(index + 2 * kAhead)]);
        prefetch<true>(&rows[cursors[key_at(index + kAhead)]]);
        rows[cursors[key_at(index)]++] = member(index);
    });
    return groups;
}

}  // namespace

RowGroups group_rows(Runtime& runtime, std::span<const Id> key_of, Id keys) {
    return counting_sort(runtime, key_of, keys, key_of.size(),
                         [](std::size_t index) { return static_cast<Id>(index); });
}

RowGroups group_rows(Runtime& runtime, std::span<const Id> key_of, std::span<const Id> members) {
    return counting_sort(runtime, key_of, static_cast<Id>(key_of.size()), members.size(),
                         [members](std::size_t index) { return members[index]; });
}

}  // namespace hierarchy::core
