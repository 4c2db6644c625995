#include "rollup/subtree_plan.h"

#include "pg/settings.h"
#include "rollup/grouping.h"

namespace hierarchy::rollup {
namespace {

// Without group_by there is a bucket for each node, and one section.
Grouping plain_buckets(const pg::Call& call, const SubtreePlan& plan, const input::Nodes& nodes,
                       std::span<const bool> is_selected) {
    const Id count = nodes.outline().size();
    const auto kinds = call.memory.take_array<RowType>(count + 1);
    std::uint64_t rows = std::popcount(plan.added_rows);
    for (Id node = 0; node < count; ++node) {
        CHECK_FOR_INTERRUPTS();
        kinds[node] = is_selected[node] ? kSubtotal : kBalance;
        rows += is_selected[node] ? 1 : 0;
    }
    kinds[count] = kNotMatched;
    pg::check_rows(rows, "Narrow node_where");
    auto& ends = make<std::array<Id, 2>>();
    ends = {0, count + 1};
    return {{&nodes.outline(), &nodes.store(), kinds, ends, {&plan.added_rows, 1}},
            {},
            {},
            nullptr,
            {}};
}

class Totals final : public pg::Cursor {
public:
    Totals(const pg::Call& call, const SubtreePlan& plan, const input::Nodes& nodes,
           const Grouping& grouping, std::span<RollUp* const> measures)
        : plan_(plan),
          nodes_(nodes),
          grouping_(grouping),
          measures_(measures),
          writer_(plan.columns, nodes.store()),
          computed_(call.memory.take_array<NullableDatum>(plan.first_measure + measures.size())) {}

    bool next(Datum* values, bool* nulls) override {
        const Buckets& buckets = grouping_.buckets;
        Id row = kNone;
        if (const Id bucket = next_bucket(); bucket != kNone) {
            const Id own = (*buckets.outline)[bucket].row;
            row = is_grouped() ? nodes_.outline()[own].row : own;
            describe(kNodeRow, is_grouped() ? grouping_.section_of_bucket[bucket] : 0,
                     [&](RollUp& measure) { return measure.of_node(bucket); });
        } else if (!next_added_row()) {
            return false;
        }
        writer_.write(row, computed_.data(), values, nulls);
        return true;
    }

    void rewind() override { index_ = added_index_ = 0; }

private:
    [[nodiscard]] bool is_grouped() const { return grouping_.values != nullptr; }

    Id next_bucket() {
        if (is_grouped()) {
            return index_ < grouping_.order.size() ? grouping_.order[index_++] : kNone;
        }
        const core::Outline& outline = nodes_.outline();
        for (; index_ < outline.size() && !grouping_.buckets.is_selected(index_); ++index_) {
            CHECK_FOR_INTERRUPTS();
        }
        nodes_.prefetch_ahead(index_);
        return index_ < outline.size() ? index_++ : kNone;
    }

    // By type, and then by group.
    bool next_added_row() {
        const std::span<const RowTypes> added = grouping_.buckets.added_rows;
        while (added_index_ < kRowTypeCount * added.size()) {
            CHECK_FOR_INTERRUPTS();
            const auto type = static_cast<RowType>(added_index_ / added.size());
            const auto section = static_cast<Id>(added_index_++ % added.size());
            if ((added[section] & bit_of(type)) != 0) {
                describe(type, section,
                         [&](RollUp& measure) { return measure.of_added_row(section, type); });
                return true;
            }
        }
        return false;
    }

    template <typename Value>
    void describe(RowType type, Id section, Value value) {
        computed_[SubtreePlan::kTypeColumn] = {Int16GetDatum(type), false};
        for (int i = SubtreePlan::kFirstGroupColumn; i < plan_.first_measure; ++i) {
            computed_[i] = grouping_.values->get(grouping_.value_rows[section],
                                                 i - SubtreePlan::kFirstGroupColumn);
        }
        for (std::size_t i = 0; i < measures_.size(); ++i) {
            computed_[plan_.first_measure + i] = value(*measures_[i]);
        }
    }

    const SubtreePlan& plan_;
    const input::Nodes& nodes_;
    const Grouping& grouping_;
    std::span<RollUp* const> measures_;
    rows::RowWriter writer_;
    std::span<NullableDatum> computed_;
    Id index_ = 0;
    std::size_t added_index_ = 0;
};

}  // namespace

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan) {
    const measure::Selection selection = plan.read(
        call, plan.measures_all() ? std::nullopt : std::optional(core::Direction::kDescendants));
    const input::Nodes& nodes = *selection.nodes;

    auto& grouping = make<Grouping>();
    if (!plan.is_grouped()) {
        grouping = plain_buckets(call, plan, nodes, selection.is_selected);
    }
    Inputs inputs(call, plan, selection);
    if (plan.is_grouped()) {
        grouping = group_inputs(call, plan, nodes, selection.is_selected, inputs);
    } else if (plan.plain.join != nullptr) {
        inputs.read([&](Id node, auto /*get*/) { return std::min(node, nodes.outline().size()); });
    }
    const Array<RollUp*> measures = inputs.roll_up(grouping.buckets);
    pg::report_progress("nodes measured", grouping.buckets.unmatched());
    return make<Totals>(call, plan, nodes, grouping, measures);
}

}  // namespace hierarchy::rollup
