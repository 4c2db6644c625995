// The node navigators on a graph: each pair of a start node and a node once, at its shortest
// distance. The pairs are found one start at a time, and never held.
#pragma once

#include <cstdint>
#include <span>

#include "core/graph_search.h"
#include "core/navigate.h"

namespace hierarchy::core {

class GraphNavigation {
public:
    // `starts` are nodes in rising order. Keeps referring to them and to the graph. The request is
    // for descendants or ancestors.
    GraphNavigation(Runtime& runtime, const RankedGraph& graph, std::span<const Id> starts,
                    const Request& request);

    // The number of rows of the result; past `limit`, a lower bound that is also past it.
    std::uint64_t count(std::uint64_t limit);

    // The nodes that starts[start] selects, in rank order. Valid until the next call.
    std::span<const Id> select(Id start);

    // For a node of the last selection. It is negative for an ancestor.
    [[nodiscard]] std::int32_t distance(Id node) const;

private:
    void claim_in_one_search(Vector<Id>& owner);
    void claim_from_each_start(Vector<Id>& owner);

    Runtime& runtime_;
    bool goes_up_;
    bool distinct_;
    const Adjacency& links_;
    std::span<const Id> starts_;
    Id nearest_ = 1;  // bounds on the number of links; these two select nothing
    Id farthest_ = 0;
    GraphSearch search_;

    // With distinct nodes, each start's nodes, and each node's distance from its start.
    Adjacency owned_;
    Vector<Id> owner_distance_;
};

}  // namespace hierarchy::core
