// One item of the argument `formulas`, taken apart into expressions that hold no aggregates.
#pragma once

#include "aggregate/measure.h"
#include "formula/scope.h"

namespace hierarchy::formula {

// An aggregate over a node's children. Its parts are positions in Formula::expressions.
struct ChildAggregate {
    aggregate::Measure measure;
    int first_argument = 0;
    int first_direct_argument = 0;
    int filter = -1;

    // What is held of each child if the aggregate sorts them: the arguments, then its rank.
    const pg::SelectList* held = nullptr;
};

struct Formula {
    // Whether it reads its own result for the parent, or for the children.
    [[nodiscard]] bool uses_itself(Role role) const {
        return std::ranges::find(inputs, Input{role, Input::Kind::kFormula, position}) !=
               inputs.end();
    }

    const char* name;
    int position;  // in the list
    const char* blame;
    const char* sql;  // its text, for those who log statements
    pg::Expression type;

    // The expressions' Vars are the `inputs`, which have the `input_columns`' types.
    pg::Array<Input> inputs = {};
    pg::Array<pg::Column> input_columns = {};
    List* expressions = NIL;  // the last gives the formula's value
    pg::Array<ChildAggregate> aggregates = {};
};

pg::Array<Formula> read_formulas(const pg::Call& call, pg::Source& source, const char* text);

}  // namespace hierarchy::formula
