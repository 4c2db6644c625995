// Finds the keys of the nodes that meet a condition, in the sources and through their indexes.
#pragma once

#include "core/navigate.h"
#include "graph/definition.h"

namespace hierarchy::graph {

class StartQuery {
public:
    // A column that the condition reads, and what it is: node_id, or a column of the nodes.
    struct Input {
        const char* name;
        rows::Offer offer;
    };

    // The condition is over `scope`, which must have an alias. If that is no source of the graph's
    // own call, the condition has the parameters of an outer call.
    StartQuery(const Definition& graph, const sql::Source& scope, const sql::Expression& condition,
               std::span<const Input> inputs);

    // How many nodes the planner expects, and at what cost.
    [[nodiscard]] double rows() const { return is_one_key_ ? 1 : downward_->access().rows; }
    [[nodiscard]] Cost cost(core::Direction direction) const;

    // Hands each key to `receive`, some more than once, until that returns false.
    void run(const pg::Call& call, const pg::Params* outer_params, core::Direction direction,
             sql::Receive receive) const;

private:
    [[nodiscard]] const sql::Statement& statement(core::Direction direction) const {
        return direction == core::Direction::kAncestors ? *upward_ : *downward_;
    }

    bool is_one_key_;
    const sql::Statement* downward_ = nullptr;
    const sql::Statement* upward_ = nullptr;
};

}  // namespace hierarchy::graph
