// Measures that need their rows held: those whose states can be neither merged nor copied.
#pragma once

#include "aggregate/aggregate.h"

namespace hierarchy::aggregate {

// Runs an aggregate over any list of stored rows, from the start each time.
class Recomputed {
public:
    Recomputed(const pg::Call& call, const Measure& measure, const pg::RowStore& store);

    // The result is in the current context.
    NullableDatum over(std::span<const Id> rows);

private:
    pg::Memory* memory_;
    const pg::RowStore* store_;
    Aggregate aggregate_;
    pg::RowOrder order_;
    pg::Array<Id> sorted_;
};

// For count(DISTINCT): each row's value as a number below store.size(), or kNone if it is not
// counted.
std::span<Id> number_values(pg::Memory& memory, const Measure& measure, const pg::RowStore& store);

}  // namespace hierarchy::aggregate
