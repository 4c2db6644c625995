#include "core/cells.h"

#include <algorithm>
#include <utility>

#include "core/graph_measures.h"
#include "core/group_by.h"
#include "core/kin_counts.h"

namespace hierarchy::core {
namespace {

// The cells of each node, and last those of no node.
Groups cells_by_node(Runtime& runtime, Id node_count, const Cells& cells) {
    auto nodes = zeroed<Id>(runtime, cells.node.size());
    sweep(runtime, 0, nodes.size(),
          [&](Id cell) { nodes[cell] = std::min(cells.node[cell], node_count); });
    return group_by(runtime, nodes, node_count + 1);
}

Vector<Id> groups_of(Runtime& runtime, const Cells& cells, std::span<const Id> order) {
    auto groups = zeroed<Id>(runtime, order.size());
    sweep(runtime, 0, order.size(), [&](Id i) { groups[i] = cells.group[order[i]]; });
    return groups;
}

}  // namespace

SortedCells sort_cells(Runtime& runtime, Id node_count, const Cells& cells) {
    const Groups by_node = cells_by_node(runtime, node_count, cells);
    Groups by_group =
        group_by(runtime, groups_of(runtime, cells, by_node.members), cells.group_count);
    SortedCells sorted{zeroed<Id>(runtime, cells.node.size()),
                       zeroed<Id>(runtime, cells.node.size()), std::move(by_group.offsets)};
    sweep(runtime, 0, cells.node.size(), [&](Id place) {
        const Id cell = by_node.members[by_group.members[place]];
        sorted.place_of_cell[cell] = place;
        sorted.node_of_place[place] = cells.node[cell];
    });
    return sorted;
}

std::uint64_t count_groups(Runtime& runtime, const Outline& outline,
                           std::span<const bool> is_selected, const Cells& cells) {
    const Groups by_node = cells_by_node(runtime, outline.size(), cells);
    const Vector<Id> counts =
        count_distinct(runtime, outline, std::span(by_node.offsets).first(outline.size() + 1),
                       groups_of(runtime, cells, by_node.members), cells.group_count);
    std::uint64_t total = 0;
    sweep(runtime, 0, outline.size(),
          [&](Id node) { total += is_selected[node] ? counts[node] : 0; });
    return total;
}

std::uint64_t count_groups(Runtime& runtime, const Folding& folding,
                           std::span<const bool> is_selected, const Cells& cells) {
    const auto node_count = static_cast<Id>(is_selected.size());
    const Groups by_node = cells_by_node(runtime, node_count, cells);
    const Vector<std::int64_t> counts =
        count_distinct_below(runtime, folding, by_node.offsets,
                             groups_of(runtime, cells, by_node.members), cells.group_count);
    std::uint64_t total = 0;
    sweep(runtime, 0, node_count,
          [&](Id node) { total += is_selected[node] ? counts[folding.part_of[node]] : 0; });
    return total;
}

Vector<std::uint8_t> groups_below(Runtime& runtime, const Folding& folding,
                                  const SortedCells& cells) {
    const std::size_t width = cells.group_offsets.size() - 1;
    auto has_group = zeroed<std::uint8_t>(runtime, width * folding.size());
    for (Id group = 0; group < width; ++group) {
        for (Id place = cells.group_offsets[group]; place < cells.group_offsets[group + 1];
             ++place) {
            runtime.tick();
            const Id node = cells.node_of_place[place];
            if (node != kNone && folding.part_of[node] != kNone) {
                has_group[folding.part_of[node] * width + group] = 1;
            }
        }
    }
    sweep(runtime, 0, folding.size(), [&](Id part) {
        for (const Id parent : folding.parents.of(part)) {
            for (Id group = 0; group < width; ++group) {
                runtime.tick();
                has_group[parent * width + group] |= has_group[part * width + group];
            }
        }
    });
    return has_group;
}

Adjacency with_leaves(Runtime& runtime, const Adjacency& children,
                      std::span<const Id> node_of_place) {
    const auto first_node = static_cast<Id>(node_of_place.size());
    const Groups leaves = group_by(runtime, node_of_place, children.size());
    Adjacency links{zeroed<Id>(runtime, std::size_t{first_node} + children.size() + 1),
                    zeroed<Id>(runtime, leaves.members.size() + children.targets.size())};
    Id count = 0;
    sweep(runtime, 0, children.size(), [&](Id node) {
        for (Id i = leaves.offsets[node]; i < leaves.offsets[node + 1]; ++i) {
            runtime.tick();
            links.targets[count++] = leaves.members[i];
        }
        for (const Id child : children.of(node)) {
            runtime.tick();
            links.targets[count++] = first_node + child;
        }
        links.offsets[first_node + node + 1] = count;
    });
    return links;
}

}  // namespace hierarchy::core
