#include "core/group_forest.h"

#include <algorithm>
#include <stdexcept>

#include "core/distinct.h"
#include "core/group_by.h"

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
class Planter {
public:
    Planter(Runtime& runtime, const Outline& outline, Vector<Position>& positions)
        : runtime_(runtime), outline_(outline), positions_(positions), path_(&runtime) {}

    Id add(Id node) {
        close_before(node);
        if (positions_.size() == kMaxRows) {
            throw std::length_error("too many pairs of a node and a group");
        }
        const auto place = static_cast<Id>(positions_.size());
        positions_.push_back({std::int64_t{place} + 1, 1,
                              path_.empty() ? 0 : std::int64_t{path_.back()} + 1,
                              static_cast<std::int32_t>(path_.size() + 1), node});
        if (node != kNone) {
            path_.push_back(place);
        }
        return place;
    }

    // Ends the subtrees that do not hold `node`.
    void close_before(Id node) {
        for (; !path_.empty() && outline_.end(positions_[path_.back()].row) <= node;
             path_.pop_back()) {
            runtime_.tick();
            positions_[path_.back()].tree_size =
                static_cast<std::int64_t>(positions_.size() - path_.back());
        }
    }

private:
    Runtime& runtime_;
    const Outline& outline_;
    Vector<Position>& positions_;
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

    GroupForest forest{Vector<Position>(&runtime), zeroed<Id>(runtime, cells.node.size()),
                       zeroed<Id>(runtime, std::size_t{cells.group_count} + 1)};
    Planter planter(runtime, outline, forest.positions);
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
                planter.add(missing.back());
            }
            forest.place_of_cell[cell] = planter.add(node);
            first_new = node + 1;
        }
        planter.close_before(kNone);
        forest.group_offsets[group + 1] = static_cast<Id>(forest.positions.size());
    }
    return forest;
}

}  // namespace hierarchy::core
