#include "core/unfolding.h"

#include "core/search.h"

namespace hierarchy::core {
namespace {

// Writes the tree of one search in preorder, from nodes[first] on.
void write_tree(Runtime& runtime, std::span<const Search::Step> steps, Id first,
                std::span<Node> nodes) {
    Id parent_rank = 0;
    to_preorder(
        runtime, steps.size(), [&](Id step) { return steps[step].above; },
        [&](Id step, Id index, Id size) {
            // Siblings are adjacent among the steps, and the first of them follows its parent.
            if (step > 0 && steps[step].above != steps[step - 1].above) {
                parent_rank = first + index;
            }
            nodes[first + index] = {steps[step].row, size, parent_rank, steps[step].distance + 1};
        });
}

}  // namespace

Hierarchy spanning_trees(Runtime& runtime, const Rows& rows, const Forest& forest,
                         std::uint64_t max_rows) {
    Search search(runtime, rows, forest.children);
    const auto search_from = [&](Root root) {
        search.reset();
        search.start_at(root.row, kAlways);
        search.run(forest.depth);
        return search.steps().size();
    };

    std::size_t total = 0;
    for (const Root root : forest.roots) {
        total += search_from(root);
        if (total > max_rows) {
            refuse_row_count(total);
        }
    }

    Hierarchy result{zeroed<Node>(runtime, total), zeroed<std::uint8_t>(runtime, total),
                     Vector<Period>(&runtime)};
    Id first = 0;
    for (const Root root : forest.roots) {
        // With one root, the search that counted its nodes can be used again.
        if (forest.roots.size() > 1) {
            search_from(root);
        }
        write_tree(runtime, search.steps(), first, result.nodes);
        first += static_cast<Id>(search.steps().size());
    }
    return result;
}

}  // namespace hierarchy::core
