// The three ways to measure every subtree.
// Rolls up sum(numeric) in 64-bit integers, which is exact and several times as fast.
#pragma once

#include "input/nodes.h"
#include "measure/aggregate.h"

namespace hierarchy::rollup {

// The values of hierarchy_aggregate_type.
enum RowType : std::uint8_t { kNodeRow, kSubtotal, kBalance, kNotMatched, kTotal, kRowTypeCount };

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

    // Calls visit(section, type) for each added row.
    template <typename Visit>
    void each_added_row(Visit visit) const {
        for (Id section = 0; section < added_rows.size(); ++section) {
            CHECK_FOR_INTERRUPTS();
            for (const RowType type : {kSubtotal, kBalance, kNotMatched, kTotal}) {
                if ((added_rows[section] & bit_of(type)) != 0) {
                    visit(section, type);
                }
            }
        }
    }

    const core::Outline* outline;
    const rows::RowStore* store;  // of the outline's rows, if they are stored rows

    // For each bucket: kSubtotal if it is a selected node, kBalance or kNotMatched.
    std::span<const RowType> kinds;

    // Section s is the buckets from sections[s] up to sections[s + 1], and has its own added rows.
    std::span<const Id> sections;
    std::span<const RowTypes> added_rows;
};

// Bucket b has the rows[offsets[b], offsets[b + 1]) of the store.
struct HeldRows {
    const rows::RowStore* store;
    std::span<const Id> offsets;
    std::span<const Id> rows;
};

// One measure's results.
class RollUp {
public:
    virtual NullableDatum of_node(Id node) = 0;
    virtual NullableDatum of_added_row(Id section, RowType type) = 0;

protected:
    ~RollUp() = default;
};

// One pass from the bottom up. `states` has one for each bucket that has rows; if it is empty, each
// node is its own one row.
RollUp& combine_up(pg::Memory& memory, measure::Aggregate& aggregate, const Buckets& buckets,
                   std::span<measure::State> states);

RollUp& count_distinct_up(pg::Memory& memory, const measure::Measure& measure,
                          const Buckets& buckets, const HeldRows& held);

// Each result is computed when it is asked for.
RollUp& recompute_up(const pg::Call& call, const measure::Measure& measure, const Buckets& buckets,
                     const HeldRows& held);

// For buckets that are stored rows. Null for another measure, with added rows, or if a value or a
// sum has too many digits.
RollUp* sum_decimals(pg::Memory& memory, const measure::Measure& measure, const Buckets& buckets);

}  // namespace hierarchy::rollup
