// Evaluates expressions over one row at a time, whose values the caller sets.
#pragma once

#include "sql/source.h"

namespace hierarchy::measure {

// Adds a relation with these columns, and with no storage, to the range table of a parse.
ParseNamespaceItem* add_relation(ParseState* parse, const char* name,
                                 std::span<const sql::Column> columns);

class Projection {
public:
    // The expressions' Vars are the `columns` of range table entry 1. `rows` is for the planner,
    // and `sql` for those who log statements. Checks the privileges that the expressions need.
    Projection(const pg::Call& call, std::span<const sql::Column> columns, const List* expressions,
               double rows, const char* sql);

    void set(int column, NullableDatum value) {
        row_->tts_values[column] = value.value;
        row_->tts_isnull[column] = value.isnull;
    }

    // The result lasts until forget(), or until the same expression is evaluated again.
    NullableDatum evaluate(int expression) {
        NullableDatum result{};
        result.value = ExecEvalExprSwitchContext(states_[expression], context_, &result.isnull);
        return result;
    }

    void forget() { ResetExprContext(context_); }

    // To be called at the end, unless there was an error.
    void close();

private:
    Tuplestorestate* no_rows_;
    QueryDesc* query_ = nullptr;
    TupleTableSlot* row_ = nullptr;
    ExprContext* context_ = nullptr;
    Array<ExprState*> states_;
};

}  // namespace hierarchy::measure
