// A breadth-first search that can be run again and again, each time at the cost of what it finds.
// Boost's own clears a colour for every node first, which a search from each node cannot afford.
// After an exception, it is fit only to be destroyed.
#pragma once

#include <cstdint>
#include <span>

#include "core/graph.h"

namespace hierarchy::core {

class GraphSearch {
public:
    // Keeps referring to `links`: a graph's children or its parents.
    GraphSearch(Runtime& runtime, const Adjacency& links);

    // The starts and what they reach by at most so many links, each once, nearest first. Valid
    // until the next call.
    std::span<const Id> run(std::span<const Id> starts, Id max_distance = kNone);

    // What the last run found at `min_distance` or more, in rank order. It may follow a run once.
    std::span<const Id> in_rank_order(Id min_distance = 0);

    [[nodiscard]] bool has_found(Id node) const { return distance_[node] != kNone; }

    // The fewest links from a start to a node that the last run found.
    [[nodiscard]] Id distance(Id node) const { return distance_[node]; }

    // How many nodes the last run found at less than this distance.
    [[nodiscard]] Id count_nearer(Id distance) const;

private:
    void meet(std::span<const Id> nodes, Id distance);

    Runtime& runtime_;
    const Adjacency& links_;
    Vector<Id> distance_;  // kNone, but for the first found_count_ nodes of found_
    Vector<Id> found_;
    Id found_count_ = 0;
    Vector<std::uint64_t> bits_;  // for sorting; all zero between calls
};

}  // namespace hierarchy::core
