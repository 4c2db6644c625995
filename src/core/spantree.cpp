#include "core/unfolding.h"

#include <cstddef>
#include <span>
#include <utility>

#include "core/refusal.h"
#include "core/search.h"

namespace hierarchy::core {
namespace {

// Writes the tree of one search in preorder, from `first_rank` on. The steps are in breadth-first
// order, so siblings are adjacent and follow their parent.
void write_tree(Runtime& runtime, std::span<const Search::Step> steps, Id first_rank,
                std::span<Id> size_then_rank, std::span<Node> nodes) {
    for (std::size_t index = 0; index < steps.size(); ++index) {
        runtime.tick();
        size_then_rank[index] = 1;
    }
    for (std::size_t index = steps.size() - 1; index > 0; --index) {
        runtime.tick();
        size_then_rank[steps[index].above] += size_then_rank[index];
    }

    Id above = kNone;
    Id parent_rank = 0;
    Id rank = first_rank;
    for (std::size_t index = 0; index < steps.size(); ++index) {
        runtime.tick();
        const Search::Step& step = steps[index];
        if (step.above != above) {
            above = step.above;
            parent_rank = size_then_rank[above];
            rank = parent_rank + 1;
        }
        const Id size = std::exchange(size_then_rank[index], rank);
        nodes[rank - 1] = {step.row, size, parent_rank, step.distance + 1};
        rank += size;
    }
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
    std::size_t largest = 0;
    for (const Root root : forest.roots) {
        const std::size_t size = search_from(root);
        total += size;
        largest = std::max(largest, size);
        if (total > max_rows) {
            refuse_row_count(total);
        }
    }

    Hierarchy result{zeroed<Node>(runtime, total), zeroed<std::uint8_t>(runtime, total),
                     Vector<Period>(&runtime)};
    auto scratch = zeroed<Id>(runtime, largest);
    Id rank = 1;
    for (const Root root : forest.roots) {
        // With one root, the search that counted its nodes can be used again.
        if (forest.roots.size() > 1) {
            search_from(root);
        }
        write_tree(runtime, search.steps(), rank, scratch, result.nodes);
        rank += static_cast<Id>(search.steps().size());
    }
    return result;
}

}  // namespace hierarchy::core
