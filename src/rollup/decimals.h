// Sums of exact numbers in 64-bit integers, which is several times as fast as the server's way.
#pragma once

#include "core/graph_folding.h"
#include "core/outline.h"
#include "rows/row_store.h"

namespace hierarchy::rollup {

// A number for each node, as a multiple of one unit. Each function that returns false has met a
// value or a sum with too many digits, and leaves the numbers fit only to be freed.
class Decimals {
public:
    // They start as NULL.
    Decimals(pg::Memory& memory, Id count);

    // Nodes must come in rising order, and all by the same one of these two.
    bool set_numeric(Id node, NullableDatum value);
    void set_bigint(Id node, NullableDatum value);

    // Turns each node's number into its total. In a graph, the totals are those of the parts.
    bool add_up(const core::Outline& outline);
    bool add_up(pg::Memory& memory, const core::Folding& folding);

    // In the current context.
    [[nodiscard]] NullableDatum numeric(Id place) const;
    [[nodiscard]] NullableDatum bigint(Id place) const;

    void free();

private:
    std::span<int64> units_;
    std::span<int8> scales_;
    int fraction_ = 0;  // digits after the point, to the base 10,000
};

}  // namespace hierarchy::rollup
