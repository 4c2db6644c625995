// Each node's parent, children and siblings, among the nodes that a source holds.
#pragma once

#include "core/outline.h"
#include "pg/array.h"

namespace hierarchy::formula {

class Family {
public:
    Family(pg::Memory& memory, const core::Outline& outline);

    [[nodiscard]] Id size() const { return outline_.size(); }

    // kNone if the source lacks the parent, even if it has an ancestor further up.
    [[nodiscard]] Id parent(Id node) const { return parents_[node]; }

    // Whether nothing at all is below the node.
    [[nodiscard]] bool is_leaf(Id node) const { return outline_.end(node) == node + 1; }

    // Whether the node has no more than so many children. Those of a missing child count too.
    [[nodiscard]] bool has_at_most(Id children, Id node) const {
        Id below = node + 1;
        for (; children > 0 && below < outline_.end(node); --children) {
            below = outline_.end(below);
        }
        return below >= outline_.end(node);
    }

    // In rank order.
    template <typename Visit>
    void each_child(Id node, Visit visit) const {
        for (Id below = node + 1; below < outline_.end(node); below = outline_.end(below)) {
            CHECK_FOR_INTERRUPTS();
            if (parents_[below] == node) {
                visit(below);
            }
        }
    }

    // One number for each node. They are counted on first use.
    std::span<const Id> child_counts();
    std::span<const Id> sibling_ranks();

private:
    pg::Memory& memory_;
    const core::Outline& outline_;
    std::span<Id> parents_;
    std::span<Id> child_counts_;
    std::span<Id> sibling_ranks_;
};

}  // namespace hierarchy::formula
