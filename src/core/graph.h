// A graph whose nodes are numbered in rank order, with each node's links in both directions.
//
// Nothing is assumed of that order: a parent may come after its child. Links may repeat, join a
// node to itself and form cycles.
#pragma once

#include <cstdint>
#include <exception>
#include <span>

#include "core/runtime.h"

namespace hierarchy::core {

// Link i joins parent[i] to child[i]. One with kNone at either end links nothing.
struct LinkEnds {
    std::span<const Id> parent;
    std::span<const Id> child;
};

// A list of numbers for each node, as compressed sparse rows.
struct Adjacency {
    Vector<Id> offsets;
    Vector<Id> targets;

    [[nodiscard]] Id size() const { return static_cast<Id>(offsets.size() - 1); }
    [[nodiscard]] std::span<const Id> of(Id node) const {
        return {targets.data() + offsets[node], targets.data() + offsets[node + 1]};
    }
};

// The links in one direction. A node's are in the rank order of their other ends, and then in the
// order of their own numbers.
struct Neighbours : Adjacency {
    Vector<Id> links;

    // The numbers of the links that lead to of(node).
    [[nodiscard]] std::span<const Id> links_of(Id node) const {
        return {links.data() + offsets[node], links.data() + offsets[node + 1]};
    }
};

struct RankedGraph {
    Neighbours parents;
    Neighbours children;

    [[nodiscard]] Id size() const { return parents.size(); }
    [[nodiscard]] bool is_leaf(Id node) const { return children.of(node).empty(); }
};

RankedGraph link_nodes(Runtime& runtime, Id node_count, const LinkEnds& links);

// Row r has the rank ranks[r] and the parents parent_ranks[offsets[r], offsets[r + 1]).
struct StoredRanks {
    std::span<const std::int64_t> ranks;
    std::span<const Id> offsets;
    std::span<const std::int64_t> parent_ranks;
};

struct StoredGraph {
    RankedGraph graph;  // a link's number is its place in parent_ranks
    Vector<Id> row_of_node;
};

struct RepeatedGraphRank : std::exception {
    explicit RepeatedGraphRank(std::int64_t rank) : rank(rank) {}
    [[nodiscard]] const char* what() const noexcept override { return "not a graph"; }

    std::int64_t rank;
};

// The rows may come in any order, and their ranks may have gaps. A parent rank that no row has
// links nothing. Throws RepeatedGraphRank.
StoredGraph link_stored_rows(Runtime& runtime, const StoredRanks& rows);

}  // namespace hierarchy::core
