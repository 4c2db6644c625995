// Rolls up sum(numeric) in 64-bit integers, which is exact and several times as fast.
#pragma once

#include "aggregate/roll_up.h"

namespace hierarchy::aggregate {

// For buckets that are stored rows. Null for another measure, with added rows, or if a value or a
// sum has too many digits.
RollUp* sum_decimals(pg::Memory& memory, const Measure& measure, const Buckets& buckets);

}  // namespace hierarchy::aggregate
