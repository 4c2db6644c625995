#include "core/group_forest.h"

#include <algorithm>
#include <stdexcept>

#include "core/group_by.h"
#include "core/kin_counts.h"

namespace hierarchy::core {
namespace {

// The cells of each node, and last those of no node.
Groups cells_by_node(Runtime& runtime, const Outline& outline, const Cells& cells) {
    auto nodes = zeroed<Id>(runtime, cells.node.size());
    sweep(runtime, 0, nodes.size(),
          [&](Id cell) { nodes[cell] = std::min(cells.node[cell], outline.size()); });
    return group_by(runtime, nodes, outline.size() + 1);
}

Vector<Id> groups_of(Runtime& runtime, const Cells& cells, std::span<const Id> order) {
    auto groups = zeroed<Id>(runtime, order.size());
    sweep(runtime, 0, order.size(), [&](Id i) { groups[i] = cells.group[order[i]]; });
    return groups;
}

// Adds nodes in rank order, each under the last one added that lies above it.
class ForestBuilder {
public:
    ForestBuilder(Runtime& runtime, const Outline& outline, Vector<Node>& nodes)
        : runtime_(runtime), outline_(outline), nodes_(nodes), path_(&runtime) {}

    Id add(Id node) {
        close_before(node);
        if (nodes_.size() == kMaxRows) {
            throw std::length_error("too many pairs of a node and a group");
        }
        const auto place = static_cast<Id>(nodes_.size());
        const Id parent_rank = path_.empty() ? 0 : path_.back() + 1;
        nodes_.push_back({node, 1, parent_rank, static_cast<Id>(path_.size() + 1)});
        if (node != kNone) {
            path_.push_back(place);
        }
        return place;
    }

    // Ends the subtrees that do not hold `node`.
    void close_before(Id node) {
        for (; !path_.empty() && outline_.end(nodes_[path_.back()].row) <= node; path_.pop_back()) {
            runtime_.tick();
            nodes_[path_.back()].tree_size = static_cast<Id>(nodes_.size() - path_.back());
        }
    }

private:
    Runtime& runtime_;
    const Outline& outline_;
    Vector<Node>& nodes_;
    Vector<Id> path_;
};

}  // namespace

std::uint64_t count_groups(Runtime& runtime, const Outline& outline,
                           std::span<const bool> is_selected, const Cells& cells) {
    const Groups by_node = cells_by_node(runtime, outline, cells);
    const Vector<Id> counts =
        count_distinct(runtime, outline, std::span(by_node.offsets).first(outline.size() + 1),
                       groups_of(runtime, cells, by_node.members), cells.group_count);
    std::uint64_t total = 0;
    sweep(runtime, 0, outline.size(),
          [&](Id node) { total += is_selected[node] ? counts[node] : 0; });
    return total;
}

GroupForest group_forest(Runtime& runtime, const Outline& outline,
                         std::span<const bool> is_selected, const Cells& cells) {
    auto selected_above = zeroed<Id>(runtime, outline.size());
    sweep(runtime, 0, outline.size(), [&](Id node) {
        const Id up = outline.up(node);
        selected_above[node] = up == kNone || is_selected[up] ? up : selected_above[up];
    });
    const Groups by_node = cells_by_node(runtime, outline, cells);
    const Groups by_group =
        group_by(runtime, groups_of(runtime, cells, by_node.members), cells.group_count);

    GroupForest forest{Vector<Node>(&runtime), zeroed<Id>(runtime, cells.node.size()),
                       zeroed<Id>(runtime, std::size_t{cells.group_count} + 1)};
    ForestBuilder builder(runtime, outline, forest.nodes);
    Vector<Id> missing(&runtime);
    for (Id group = 0; group < cells.group_count; ++group) {
        // An ancestor that comes before the previous cell's node is that node's ancestor too, so it
        // has been added already.
        Id first_new = 0;
        for (Id i = by_group.offsets[group]; i < by_group.offsets[group + 1]; ++i) {
            runtime.tick();
            const Id cell = by_node.members[by_group.members[i]];
            const Id node = cells.node[cell];
            for (Id above = node == kNone ? kNone : selected_above[node];
                 above != kNone && above >= first_new; above = selected_above[above]) {
                runtime.tick();
                missing.push_back(above);
            }
            for (; !missing.empty(); missing.pop_back()) {
                runtime.tick();
                builder.add(missing.back());
            }
            forest.place_of_cell[cell] = builder.add(node);
            first_new = node + 1;
        }
        builder.close_before(kNone);
        forest.group_offsets[group + 1] = static_cast<Id>(forest.nodes.size());
    }
    return forest;
}

}  // namespace hierarchy::core
