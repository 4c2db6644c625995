// The plan and the rows of hierarchy_compute().
#pragma once

#include "formula/formula.h"
#include "measure/feed_plan.h"

namespace hierarchy::formula {

class ComputePlan : public measure::FeedPlan {
public:
    explicit ComputePlan(const pg::Call& call);

    // Whether a formula is listed. Its computed column follows those of the groups.
    [[nodiscard]] bool lists(int formula) const { return columns.wants(first_measure + formula); }

    Array<Formula> formulas;

    // The positions of the formulas that are listed, and of those that they use.
    Bitmapset* used = nullptr;

    // For messages about cycles: node_id among the nodes' columns, or -1.
    int node_id = -1;
    Oid node_id_type = InvalidOid;

    // Where the nodes lie that a node's results depend on, unless that is on both sides.
    std::optional<core::Direction> reach;

private:
    void read_fact_groups(const pg::Call& call, const Query* joined, rows::Offers& offers);
    void read_inputs(const pg::Call& call, Formula& formula);
    int place_of_column(const pg::Call& call, const Input& input);

    sql::SelectList held_facts_;
};

// For the planner, which does not know the column list that formulas may take their types from.
struct SelectionPlan : measure::MeasurePlan {
    explicit SelectionPlan(const pg::Call& call) : MeasurePlan(call, input::kTakesGraphs) {
        prepare(call, condition_of(call, "node_where"), nullptr);
    }
};

// Works out the formulas for the selected nodes, and for as many others as those depend on.
pg::Cursor& compute_rows(const pg::Call& call, const ComputePlan& plan);

}  // namespace hierarchy::formula
