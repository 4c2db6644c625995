// The facts that match each node, for one group at a time.
#pragma once

#include "core/row_groups.h"
#include "measure/inputs.h"

namespace hierarchy::formula {

class Facts {
public:
    // Joins the `measured` nodes. Raises as soon as there are more groups than hierarchy.max_rows
    // allows, if each takes `rows_per_group`.
    Facts(const pg::Call& call, const measure::FeedPlan& plan, const input::Nodes& nodes,
          std::span<const Id> measured, std::uint64_t rows_per_group);

    // Without group_by, all the facts are one group.
    [[nodiscard]] Id group_count() const { return cells_.group_count; }
    [[nodiscard]] NullableDatum group_value(Id group, int column) const {
        return group_values_->get(group_rows_[group], column);
    }

    // Makes totals() and rows_of() those of this group. Each is entered once, in rising order.
    void enter(Id group);

    // A measure's result for each node. The array stays where it is.
    [[nodiscard]] const NullableDatum* totals(int measure) const {
        return totals_[measure].by_node.data();
    }

    // The rows of a node's facts, and their columns, if the plan holds any.
    [[nodiscard]] std::span<const Id> rows_of(Id node) const;
    [[nodiscard]] NullableDatum get(Id row, int column) const {
        return held_->store->get(row, column);
    }

private:
    struct Totals {
        NullableDatum of_no_rows;
        std::span<NullableDatum> by_node;
    };

    void read_by_node();
    void read_by_group(const measure::FeedPlan& plan, std::uint64_t rows_per_group);

    pg::Memory& memory_;
    measure::Inputs inputs_;
    pg::Arena arena_;

    // A cell is a node and a group that have facts together. It is a bucket of the inputs.
    core::Cells cells_{};
    const core::RowGroups* cells_by_group_ = nullptr;
    std::span<Id> cell_of_node_;  // in the group that was entered, or kNone

    const rows::RowStore* group_values_ = nullptr;
    std::span<const Id> group_rows_;
    Array<Totals> totals_;
    const measure::HeldRows* held_ = nullptr;
};

}  // namespace hierarchy::formula
