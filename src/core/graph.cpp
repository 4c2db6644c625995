#include "core/graph.h"

#include <algorithm>
#include <utility>

#include "core/group_by.h"

namespace hierarchy::core {
namespace {

Neighbours gather_parents(Runtime& runtime, Id node_count, const LinkEnds& links) {
    auto child = zeroed<Id>(runtime, links.child.size());
    sweep(runtime, 0, child.size(),
          [&](Id link) { child[link] = links.parent[link] == kNone ? kNone : links.child[link]; });
    Groups by_child = group_by(runtime, child, node_count);
    Vector<Id>& numbers = by_child.members;
    sweep(runtime, 0, node_count, [&](Id node) {
        const Id first = by_child.offsets[node];
        const Id last = by_child.offsets[node + 1];
        if (last - first > 1) {
            std::sort(numbers.begin() + first, numbers.begin() + last, [&](Id a, Id b) {
                runtime.tick();
                return std::pair(links.parent[a], a) < std::pair(links.parent[b], b);
            });
        }
    });
    auto parents = zeroed<Id>(runtime, numbers.size());
    sweep(runtime, 0, numbers.size(),
          [&](Id place) { parents[place] = links.parent[numbers[place]]; });
    return {{std::move(by_child.offsets), std::move(parents)}, std::move(numbers)};
}

// The parents' lists are in the order of the children, which a stable sort keeps.
Neighbours gather_children(Runtime& runtime, const Neighbours& parents, const LinkEnds& links) {
    Groups by_parent = group_by(runtime, parents.targets, parents.size());
    Vector<Id>& numbers = by_parent.members;
    auto children = zeroed<Id>(runtime, numbers.size());
    sweep(runtime, 0, numbers.size(),
          [&](Id place) { numbers[place] = parents.links[numbers[place]]; });
    sweep(runtime, 0, numbers.size(),
          [&](Id place) { children[place] = links.child[numbers[place]]; });
    return {{std::move(by_parent.offsets), std::move(children)}, std::move(numbers)};
}

// The place of a rank among ranks that rise strictly, or kNone.
Id place_of_rank(std::span<const std::int64_t> ranks, std::int64_t rank) {
    if (rank < ranks.front() || rank > ranks.back()) {
        return kNone;
    }
    // Ranks without gaps need no search.
    const std::uint64_t guess =
        static_cast<std::uint64_t>(rank) - static_cast<std::uint64_t>(ranks.front());
    if (guess < ranks.size() && ranks[guess] == rank) {
        return static_cast<Id>(guess);
    }
    const auto found = std::lower_bound(ranks.begin(), ranks.end(), rank);
    return *found == rank ? static_cast<Id>(found - ranks.begin()) : kNone;
}

}  // namespace

RankedGraph link_nodes(Runtime& runtime, Id node_count, const LinkEnds& links) {
    Neighbours parents = gather_parents(runtime, node_count, links);
    Neighbours children = gather_children(runtime, parents, links);
    return {std::move(parents), std::move(children)};
}

StoredGraph link_stored_rows(Runtime& runtime, const StoredRanks& rows) {
    const auto count = static_cast<Id>(rows.ranks.size());
    Vector<Id> row_of_node = numbers_below(runtime, count);
    const auto by_rank = [&](Id a, Id b) {
        runtime.tick();
        return rows.ranks[a] < rows.ranks[b];
    };
    if (!std::is_sorted(row_of_node.begin(), row_of_node.end(), by_rank)) {
        std::sort(row_of_node.begin(), row_of_node.end(), by_rank);
    }
    auto ranks = zeroed<std::int64_t>(runtime, count);
    sweep(runtime, 0, count, [&](Id node) {
        ranks[node] = rows.ranks[row_of_node[node]];
        if (node > 0 && ranks[node] == ranks[node - 1]) {
            throw RepeatedGraphRank(ranks[node]);
        }
    });

    auto parent = filled(runtime, rows.parent_ranks.size(), kNone);
    auto child = filled(runtime, rows.parent_ranks.size(), kNone);
    sweep(runtime, 0, count, [&](Id node) {
        const Id row = row_of_node[node];
        for (Id link = rows.offsets[row]; link < rows.offsets[row + 1]; ++link) {
            runtime.tick();
            parent[link] = place_of_rank(ranks, rows.parent_ranks[link]);
            child[link] = node;
        }
    });
    return {link_nodes(runtime, count, {parent, child}), std::move(row_of_node)};
}

}  // namespace hierarchy::core
