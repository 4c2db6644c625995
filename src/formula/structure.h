// All that formulas ask of a tree or a graph: parents, children, and an order to work in.
#pragma once

#include "core/graph_order.h"
#include "formula/formula.h"
#include "input/nodes.h"

namespace hierarchy::formula {

// In rank order. In a graph there is one for each link, and `links` has the numbers of those.
struct Relatives {
    std::span<const Id> nodes;
    std::span<const Id> links = {};
};

// The nodes to work a formula out for, each after those whose results it reads.
struct WorkOrder {
    std::span<const Id> nodes;

    // As in core::Dependencies. The nodes of a cycle stand together, in rank order. It is empty
    // where cycles make no difference to the formula.
    std::span<const Id> cycle = {};
};

class Structure {
public:
    Structure(pg::Memory& memory, const input::Nodes& nodes)
        : memory_(memory), nodes_(nodes), found_(memory) {}

    // A node's parents or its children. They last until the next call.
    Relatives relatives(Role role, Id node);

    // Adds to `read` the nodes that play a role for those in `readers`. If the two are the same
    // set, it gains all of their ancestors or descendants.
    void add_relatives(Role role, std::span<const bool> readers, std::span<bool> read);

    WorkOrder order_for(const Formula& formula, std::span<const bool> needed);

    // The sibling rank or the number of children of each node, counted on first use.
    const Id* counts(Input::Kind kind);

private:
    pg::Memory& memory_;
    const input::Nodes& nodes_;
    Array<Id> found_;
    const core::Dependencies* dependencies_ = nullptr;
    std::span<Id> sibling_ranks_;
    std::span<Id> child_counts_;
};

}  // namespace hierarchy::formula
