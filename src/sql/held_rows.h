// Evaluates expressions over rows that are held in memory. A statement does it, so the expressions
// may have subqueries, which run with the caller's rights like any others.
#pragma once

#include "sql/source.h"

namespace hierarchy::sql {

class HeldRows {
public:
    // Writes the values of the inputs for one row.
    using Fill = FunctionRef<void(Id row, Datum* values, bool* nulls)>;

    // The expressions in `list` are over `source`, which must have an alias.
    HeldRows(const Source& source, const SelectList& list);

    // The columns of the source that the expressions read.
    [[nodiscard]] std::span<const Column> inputs() const { return inputs_; }

    // Hands the expressions' values to `receive`, for each of `count` rows in turn.
    void evaluate(const pg::Call& call, Id count, Fill fill, Receive receive) const;

private:
    SelectList list_;
    Array<Column> inputs_;
    const char* sql_;
    const char* blame_;
};

}  // namespace hierarchy::sql
