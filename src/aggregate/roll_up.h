// The three ways to measure every subtree.
#pragma once

#include "aggregate/aggregate.h"
#include "navigator/nodes.h"

namespace hierarchy::aggregate {

// The values of hierarchy_aggregate_type.
enum RowType : std::uint8_t { kNodeRow, kSubtotal, kBalance, kNotMatched, kTotal, kRowTypeCount };

// The rows that are measured come in groups: one for each node, and a last one for the facts that
// match no node.
struct Groups {
    [[nodiscard]] Id unmatched() const { return nodes->outline().size(); }
    [[nodiscard]] bool is_selected(Id node) const {
        return navigator::meets(*nodes, node, selection);
    }

    [[nodiscard]] bool belongs_to(RowType type, Id group) const {
        return type == kTotal ||
               (group == unmatched() ? type == kNotMatched
                                     : type == (is_selected(group) ? kSubtotal : kBalance));
    }

    const navigator::Nodes* nodes;
    int selection;  // the column of node_where
    pg::Array<RowType> added_rows;
};

// Group g has the rows[offsets[g], offsets[g + 1]) of the store.
struct HeldRows {
    const pg::RowStore* store;
    std::span<const Id> offsets;
    std::span<const Id> rows;
};

// One measure's results.
class RollUp {
public:
    virtual NullableDatum of_node(Id node) = 0;
    virtual NullableDatum of_added_row(RowType type) = 0;

protected:
    ~RollUp() = default;
};

// One pass from the bottom up. `states` has one for each group that has rows; if it is empty, each
// node is its own one row.
RollUp& combine_up(pg::Memory& memory, Aggregate& aggregate, const Groups& groups,
                   std::span<State> states);

RollUp& count_distinct_up(pg::Memory& memory, const Measure& measure, const Groups& groups,
                          const HeldRows& held);

// Each result is computed when it is asked for.
RollUp& recompute_up(const pg::Call& call, const Measure& measure, const Groups& groups,
                     const HeldRows& held);

}  // namespace hierarchy::aggregate
