#include "core/kin_counts.h"

#include "core/forest.h"

namespace hierarchy::core {

Vector<Id> sibling_ranks(Runtime& runtime, const Hierarchy& hierarchy) {
    const auto& nodes = hierarchy.nodes;
    auto ranks = filled<Id>(runtime, nodes.size(), 1);
    sweep(runtime, 0, nodes.size(), [&](Id index) {
        if (const Id next = index + nodes[index].tree_size;
            next < nodes.size() && nodes[next].parent_rank == nodes[index].parent_rank) {
            ranks[next] = ranks[index] + 1;
        }
    });
    return ranks;
}

Vector<Id> child_counts(Runtime& runtime, const Rows& rows, const Hierarchy& hierarchy,
                        std::optional<std::int32_t> depth) {
    const auto& nodes = hierarchy.nodes;
    auto counts = zeroed<Id>(runtime, nodes.size());
    sweep(runtime, 0, nodes.size(), [&](Id index) {
        if (nodes[index].parent_rank != 0) {
            ++counts[nodes[index].parent_rank - 1];
        }
    });
    if (!depth.has_value()) {
        return counts;
    }
    const RowGroups children = group_rows(runtime, rows.parent);
    sweep(runtime, 0, nodes.size(), [&](Id index) {
        if (nodes[index].level - 1 != static_cast<Id>(*depth) ||
            (hierarchy.flags[index] & kIsCycle) != 0) {
            return;
        }
        const std::span<const Id> below = children.of(key_or_row(rows, nodes[index].row));
        counts[index] =
            rows.period.empty() ? below.size() : std::ranges::count_if(below, [&](Id row) {
                runtime.tick();
                return !is_empty(validity_under(rows, row, hierarchy.validity[index]));
            });
    });
    return counts;
}

Vector<Id> child_counts_in(Runtime& runtime, const Hierarchy& deeper, std::int32_t depth) {
    Vector<Id> counts = child_counts(runtime, {}, deeper, std::nullopt);
    std::size_t kept = 0;
    sweep(runtime, 0, counts.size(), [&](Id index) {
        if (deeper.nodes[index].level - 1 <= static_cast<Id>(depth)) {
            counts[kept++] = counts[index];
        }
    });
    counts.resize(kept);
    return counts;
}

}  // namespace hierarchy::core
