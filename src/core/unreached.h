// Finds the rows that no root reaches, and why.
#pragma once

#include <cstdint>
#include <span>

#include "core/generate.h"

namespace hierarchy::core {

// 1 for each row that a start row reaches, the start rows included.
using Reached = Vector<std::uint8_t>;

// Searches the rows.
Reached find_reached(Runtime& runtime, const Rows& rows);

// The same in one pass and with less memory, from a hierarchy of the rows that has no depth limit
// and no orphans. The periods of `rows` are not read.
Reached find_reached(Runtime& runtime, const Rows& rows, const Hierarchy& hierarchy);

// Every unreached row lies at or below one of these causes.
struct Unreached {
    Id count;

    // The unreached rows whose parent key is NULL or no row's key.
    Vector<Id> tops;

    // The number of cycles found, and the path of the first: from a row down to itself. A key with
    // several rows is followed through its first row only, so further cycles may exist.
    Id cycle_count;
    Vector<Id> cycle;

    // The first row whose parent key is reached, though never within the row's period; or kNone.
    Id out_of_period;
};

Unreached explain_unreached(Runtime& runtime, const Rows& rows,
                            std::span<const std::uint8_t> reached);

}  // namespace hierarchy::core
