// The plan and the rows of hierarchy_compute().
#pragma once

#include "formula/formula.h"
#include "measure/measure_plan.h"

namespace hierarchy::formula {

class ComputePlan : public measure::MeasurePlan {
public:
    explicit ComputePlan(const pg::Call& call);

    // Each is the computed column of its position.
    Array<Formula> formulas;

    // The positions of the formulas that are listed, and of those that they use.
    Bitmapset* used = nullptr;

    // For each column of the source, its position among the nodes' columns, or -1 if no formula
    // that is used reads it.
    Array<int> stored_columns;

    // Where the nodes lie that a node's results depend on, unless that is on both sides.
    std::optional<core::Direction> reach;

private:
    void read_inputs(const Formula& formula);
};

// For the planner, which does not know the column list that formulas may take their types from.
struct SelectionPlan : measure::MeasurePlan {
    explicit SelectionPlan(const pg::Call& call) : MeasurePlan(call) {
        prepare(call, condition_of(call, "node_where"), nullptr);
    }
};

// Works out the formulas for the selected nodes, and for as many others as those depend on.
pg::Cursor& compute_rows(const pg::Call& call, const ComputePlan& plan);

}  // namespace hierarchy::formula
