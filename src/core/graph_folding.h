// Prepares a graph for measures that count each descendant once.
//
// Nodes that reach each other have the same descendants, so they are one *part*. Every other node
// is a part by itself. The parts have no cycles, and are numbered with children first.
//
// A part with one parent is reached only through that parent, so it can be *folded* into it, as in
// a tree. A part with several is *shared*. So a part's descendants are what is folded into it, and
// what is folded into each shared part below it, and those sets do not overlap. A forest has no
// shared part, and only the shared parts cost more than a linear pass.
#pragma once

#include <span>

#include "core/graph_order.h"
#include "core/graph_search.h"

namespace hierarchy::core {

struct Folding {
    Vector<Id> part_of;   // for each node; kNone if no selected node reaches it
    Adjacency parents;    // each part's, once each and without itself
    Vector<Id> selected;  // the parts that have a selected node, rising
    Vector<Id> shared;    // rising

    // Links that lead from a part to all the shared parts below it, with few others on the way.
    Adjacency towards_shared;

    [[nodiscard]] Id size() const { return parents.size(); }
    [[nodiscard]] bool is_shared(Id part) const { return parents.of(part).size() > 1; }

    // The part that this one is folded into, or kNone.
    [[nodiscard]] Id folds_into(Id part) const {
        return parents.of(part).size() == 1 ? parents.of(part).front() : kNone;
    }
};

// `selected` are the nodes whose measures are wanted, each once.
Folding fold_graph(Runtime& runtime, const RankedGraph& graph, std::span<const Id> selected);

// Lists the shared parts below a part, for an aggregate that can merge states.
class SharedParts {
public:
    // Keeps referring to the folding.
    SharedParts(Runtime& runtime, const Folding& folding);

    // Never has `part` itself. Valid until the next call.
    std::span<const Id> below(Id part);

private:
    Runtime& runtime_;
    const Folding& folding_;
    GraphSearch search_;
    Vector<Id> found_;
};

}  // namespace hierarchy::core
