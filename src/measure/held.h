// Measures that need their rows held: those whose states can be neither merged nor copied.
#pragma once

#include "measure/aggregate.h"

namespace hierarchy::measure {

// Runs an aggregate over any list of stored rows, from the start each time.
class Recomputed {
public:
    Recomputed(const pg::Call& call, const Measure& measure, const rows::RowStore& store);

    // The result is in the current context.
    NullableDatum over(std::span<const Id> rows);

private:
    pg::Memory* memory_;
    const rows::RowStore* store_;
    Aggregate aggregate_;
    rows::RowOrder order_;
    Array<Id> sorted_;
};

// For count(DISTINCT): each row's value as a number below store.size(), or kNone if it is not
// counted.
std::span<Id> number_values(pg::Memory& memory, const Measure& measure,
                            const rows::RowStore& store);

}  // namespace hierarchy::measure
