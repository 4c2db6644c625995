// One item of the argument `formulas`, taken apart into expressions that hold no aggregates.
#pragma once

#include "formula/scope.h"
#include "measure/measure.h"

namespace hierarchy::formula {

// An aggregate over a node's children, parents or facts. Its parts are positions in
// Formula::expressions.
struct SplitAggregate {
    measure::Measure measure;
    Role over;
    int first_argument = 0;
    int first_direct_argument = 0;
    int filter = -1;

    // What is held of each row if the aggregate sorts them: the arguments, then its position.
    const sql::SelectList* held = nullptr;
};

struct Formula {
    // Whether it reads its own result for the parent, or for the children.
    [[nodiscard]] bool uses_itself(Role role) const {
        return std::ranges::find(inputs, Input{role, Input::Kind::kFormula, position}) !=
               inputs.end();
    }

    [[nodiscard]] bool uses_itself() const {
        return uses_itself(Role::kParent) || uses_itself(Role::kChild);
    }

    const char* name;
    int position;  // in the list
    const char* blame;
    const char* sql;  // its text, for those who log statements
    sql::Expression type;

    // The expressions' Vars are the `inputs`, which have the `input_columns`' types.
    Array<Input> inputs = {};
    Array<sql::Column> input_columns = {};
    List* expressions = NIL;  // the last gives the formula's value
    Array<SplitAggregate> aggregates = {};

    // The aggregates that the join can total as the facts stream past.
    Array<measure::Measure> totals = {};

    // Filled in by the plan: for each input that is a column or a total, its position among those
    // that are stored.
    Array<int> places = {};
};

Array<Formula> read_formulas(const pg::Call& call, const Tables& tables, const char* text);

}  // namespace hierarchy::formula
