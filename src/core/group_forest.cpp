#include "core/group_forest.h"

#include <stdexcept>
#include <utility>

#include "core/row_groups.h"

namespace hierarchy::core {
namespace {

// Adds nodes in rank order, each under the last one added that lies above it.
class ForestBuilder {
public:
    ForestBuilder(Runtime& runtime, const Outline& outline, Vector<Node>& nodes)
        : runtime_(runtime), outline_(outline), nodes_(nodes), path_(&runtime) {}

    Id add(Id node) {
        close_before(node);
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

GroupForest group_forest(Runtime& runtime, const Outline& outline,
                         std::span<const bool> is_selected, const Cells& cells,
                         std::uint64_t pair_count) {
    auto selected_above = zeroed<Id>(runtime, outline.size());
    sweep(runtime, 0, outline.size(), [&](Id node) {
        const Id up = outline.up(node);
        selected_above[node] = up == kNone || is_selected[up] ? up : selected_above[up];
    });
    SortedCells sorted = sort_cells(runtime, outline.size(), cells);

    // To grow the forest would be to copy it, which cannot be cancelled.
    std::uint64_t size = pair_count;
    sweep(runtime, 0, cells.node.size(), [&](Id cell) {
        size += cells.node[cell] == kNone || !is_selected[cells.node[cell]] ? 1 : 0;
    });
    if (size > kMaxRows) {
        throw std::length_error("too many pairs of a node and a group");
    }
    GroupForest forest{Vector<Node>(&runtime), std::move(sorted.place_of_cell),
                       zeroed<Id>(runtime, std::size_t{cells.group_count} + 1)};
    forest.nodes.reserve(size);
    auto place_in_forest = zeroed<Id>(runtime, cells.node.size());
    ForestBuilder builder(runtime, outline, forest.nodes);
    Vector<Id> missing(&runtime);
    for (Id group = 0; group < cells.group_count; ++group) {
        // An ancestor that comes before the previous cell's node is that node's ancestor too, so it
        // has been added already.
        Id first_new = 0;
        for (Id i = sorted.group_offsets[group]; i < sorted.group_offsets[group + 1]; ++i) {
            runtime.tick();
            const Id node = sorted.node_of_place[i];
            for (Id above = node == kNone ? kNone : selected_above[node];
                 above != kNone && above >= first_new; above = selected_above[above]) {
                runtime.tick();
                missing.push_back(above);
            }
            for (; !missing.empty(); missing.pop_back()) {
                runtime.tick();
                builder.add(missing.back());
            }
            place_in_forest[i] = builder.add(node);
            first_new = node + 1;
        }
        builder.close_before(kNone);
        forest.group_offsets[group + 1] = static_cast<Id>(forest.nodes.size());
    }
    sweep(runtime, 0, cells.node.size(), [&](Id cell) {
        forest.place_of_cell[cell] = place_in_forest[forest.place_of_cell[cell]];
    });
    return forest;
}

}  // namespace hierarchy::core
