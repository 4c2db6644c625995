#include "core/kin_counts.h"

#include "core/forest.h"

namespace hierarchy::core {

// The stack holds the latest node of each set of siblings that may still grow. A set is complete
// once a node with a lower parent rank has come, since that node lies outside the parent's subtree.
Vector<Id> sibling_ranks(Runtime& runtime, const Outline& outline) {
    auto ranks = filled<Id>(runtime, outline.size(), 1);
    Vector<Id> latest(&runtime);
    sweep(runtime, 0, outline.size(), [&](Id node) {
        const std::int64_t parent_rank = outline[node].parent_rank;
        while (!latest.empty() && outline[latest.back()].parent_rank >= parent_rank) {
            if (outline[latest.back()].parent_rank == parent_rank) {
                ranks[node] += ranks[latest.back()];
            }
            latest.pop_back();
        }
        latest.push_back(node);
    });
    return ranks;
}

Vector<Id> child_counts(Runtime& runtime, const Outline& outline) {
    auto counts = zeroed<Id>(runtime, outline.size());
    sweep(runtime, 0, outline.size(), [&](Id node) {
        if (const Id parent = outline.parent(node); parent != kNone) {
            ++counts[parent];
        }
    });
    return counts;
}

Vector<Id> child_counts(Runtime& runtime, const Rows& rows, const Hierarchy& hierarchy,
                        std::optional<std::int32_t> depth) {
    const auto& nodes = hierarchy.nodes;
    Vector<Id> counts = child_counts(runtime, Outline(nodes));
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
    Vector<Id> counts = child_counts(runtime, Outline(deeper.nodes));
    std::size_t kept = 0;
    sweep(runtime, 0, counts.size(), [&](Id index) {
        if (deeper.nodes[index].level - 1 <= static_cast<Id>(depth)) {
            counts[kept++] = counts[index];
        }
    });
    counts.resize(kept);
    return counts;
}

// Each occurrence of a value counts 1 at its node, and -1 at the lowest ancestor that it shares
// with the previous occurrence in preorder. The sum over a subtree is then 1 for each value in it.
// A count may wrap below zero on the way, which unsigned arithmetic makes good.
Vector<Id> count_distinct(Runtime& runtime, const Outline& outline, std::span<const Id> offsets,
                          std::span<const Id> values, Id value_count) {
    Vector<Id> counts = zeroed<Id>(runtime, outline.size());
    Vector<Id> last_seen = filled(runtime, value_count, kNone);
    Vector<Id> path(&runtime);
    for (Id node = 0; node < outline.size(); ++node) {
        runtime.tick();
        while (!path.empty() && outline.end(path.back()) <= node) {
            runtime.tick();
            path.pop_back();
        }
        path.push_back(node);
        for (const Id value : values.subspan(offsets[node], offsets[node + 1] - offsets[node])) {
            runtime.tick();
            if (value == kNone) {
                continue;
            }
            ++counts[node];
            if (last_seen[value] != kNone) {
                const auto below = std::upper_bound(path.begin(), path.end(), last_seen[value]);
                if (below != path.begin()) {
                    --counts[*(below - 1)];
                }
            }
            last_seen[value] = node;
        }
    }
    for (Id node = outline.size(); node-- > 0;) {
        runtime.tick();
        if (outline.up(node) != kNone) {
            counts[outline.up(node)] += counts[node];
        }
    }
    return counts;
}

}  // namespace hierarchy::core
