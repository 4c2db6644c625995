// Puts a graph's nodes in order, parents first, with the nodes that reach each other together.
#pragma once

#include <optional>
#include <span>

#include "core/graph.h"

namespace hierarchy::core {

// Node n of the graph has the rank n + 1, and is the index of the three vectors.
struct OrderedGraph {
    RankedGraph graph;  // links keep the numbers that they were given with
    Vector<Id> id;      // the number that the node was given with
    Vector<Id> level;   // from 1
    Vector<Id> cycle;   // as in Dependencies
};

// `by_key` has each node's number once, in the order of the keys. The numbers may have gaps. With
// `starts`, only those nodes and what they reach are kept.
OrderedGraph order_graph(Runtime& runtime, std::span<const Id> by_key, const LinkEnds& links,
                         std::optional<std::span<const Id>> starts = std::nullopt);

// What depends on what, worked out from the links alone.
struct Dependencies {
    // A group is the nodes that reach each other, in rank order; most often it is one node. It
    // comes after the groups of all its parents.
    Adjacency groups;

    // For a node that can reach itself, the first node of its group; else kNone.
    Vector<Id> cycle;
};

Dependencies find_dependencies(Runtime& runtime, const RankedGraph& graph);

// A shortest path from parent to child that starts and ends with `node`. Empty if there is none.
Vector<Id> path_around(Runtime& runtime, const RankedGraph& graph, Id node);

}  // namespace hierarchy::core
