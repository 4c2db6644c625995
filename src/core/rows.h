// Parent-child data with its keys turned into dense integers.
#pragma once

#include <cstdint>
#include <span>

#include "core/runtime.h"

namespace hierarchy::core {

// The half-open interval [from, until) on an axis of ordinals; empty unless from < until.
struct Period {
    std::uint32_t from;
    std::uint32_t until;
};

// All the rows in some order, and each row's place in it.
struct TotalOrder {
    std::span<const Id> rows;
    std::span<const Id> places;
};

// One entry for each source row. A key is named by the first row that has it.
struct Rows {
    std::span<const Id> key;                 // kNone for NULL
    std::span<const Id> parent;              // kNone for NULL, and for a key that no row has
    std::span<const std::uint8_t> is_start;  // 1 for the rows that become roots
    std::span<const Period> period;          // cut to the interval asked for and not empty;
                                             // no entries at all without periods
};

}  // namespace hierarchy::core
