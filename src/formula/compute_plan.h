// What hierarchy_compute() works out from its arguments before it reads a row.
#pragma once

#include "aggregate/aggregate_plan.h"
#include "formula/formula.h"

namespace hierarchy::formula {

enum Argument : std::uint8_t { kSource, kFormulas, kNodeWhere, kParams };

class ComputePlan : public aggregate::Plan {
public:
    explicit ComputePlan(const pg::Call& call);

    // Each is the computed column of its position.
    pg::Array<Formula> formulas;

    // The positions of the formulas that are listed, and of those that they use.
    Bitmapset* used = nullptr;

    // For each column of the source, its position among the nodes' columns, or -1 if no formula
    // that is used reads it.
    pg::Array<int> stored_columns;

    // Where the nodes lie that a node's results depend on, unless that is on both sides.
    std::optional<core::Direction> reach;

private:
    void read_inputs(const Formula& formula);
};

// For the planner, which does not know the column list that formulas may take their types from.
struct SelectionPlan : aggregate::Plan {
    explicit SelectionPlan(const pg::Call& call) : Plan(call) {
        prepare(call, condition_of(call, kNodeWhere, "node_where"), nullptr);
    }
};

}  // namespace hierarchy::formula
