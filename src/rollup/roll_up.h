// Measures every subtree.
#pragma once

#include "measure/inputs.h"

namespace hierarchy::rollup {

// The values of hierarchy_aggregate_type.
enum RowType : std::uint8_t { kNodeRow, kSubtotal, kBalance, kNotMatched, kTotal, kRowTypeCount };
inline constexpr std::array kAddedRowTypes{kSubtotal, kBalance, kNotMatched, kTotal};

using RowTypes = std::uint8_t;

constexpr RowTypes bit_of(RowType type) {
    return 1U << type;
}

// The rows that are measured come in buckets: one for each node of an outline, and a last one for
// the facts that match no node.
struct Buckets {
    [[nodiscard]] Id unmatched() const { return outline->size(); }
    [[nodiscard]] bool is_selected(Id bucket) const { return kinds[bucket] == kSubtotal; }
    [[nodiscard]] bool belongs_to(RowType type, Id bucket) const {
        return type == kTotal || type == kinds[bucket];
    }

    const core::Outline* outline;
    const rows::RowStore* store;  // of the outline's rows, if they are stored rows

    // For each bucket: kSubtotal if it is a selected node, kBalance or kNotMatched.
    std::span<const RowType> kinds;

    // Section s is the buckets from sections[s] up to sections[s + 1], and has its own added rows.
    std::span<const Id> sections;
    std::span<const RowTypes> added_rows;
};

// One measure's results.
class RollUp {
public:
    virtual NullableDatum of_node(Id node) = 0;
    virtual NullableDatum of_added_row(Id section, RowType type) = 0;

protected:
    ~RollUp() = default;
};

// The results of one of the inputs' measures, by the best method that it allows.
RollUp& roll_up(const pg::Call& call, measure::Inputs& inputs, int index, const Buckets& buckets);

// Rolls up sum(numeric) in 64-bit integers, which is exact and several times as fast.
// For buckets that are stored rows. Null for another measure, with added rows, or if a value or a
// sum has too many digits.
RollUp* sum_decimals(pg::Memory& memory, const measure::Measure& measure, const Buckets& buckets);

}  // namespace hierarchy::rollup
