#include "rollup/subtree_totals.h"

#include "core/group_by.h"
#include "pg/settings.h"

namespace hierarchy::rollup {
namespace {

// The buckets, and with group_by the order in which their results are returned.
struct Grouping {
    Buckets buckets;  // each section is a group, and a bucket's row is its node

    // The selected buckets, by node and then by group.
    std::span<const Id> order = {};
    std::span<const Id> section_of_bucket = {};

    // The groups' values, and each section's row among them.
    const rows::RowStore* values = nullptr;
    std::span<const Id> value_rows = {};
};

RowType kind_of(Id node, std::span<const bool> is_selected) {
    if (node == kNone) {
        return kNotMatched;
    }
    return is_selected[node] ? kSubtotal : kBalance;
}

// The nodes whose rows count in any result.
Array<Id> measured_nodes(pg::Memory& memory, const SubtreePlan& plan,
                         const measure::Selection& selection) {
    const core::Outline& outline = selection.nodes->outline();
    Array<Id> measured(memory);
    for (Id node = 0, end = 0; node < outline.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (selection.is_selected[node]) {
            end = std::max(end, outline.end(node));
        }
        if (node < end || plan.measures_all()) {
            measured.add(node);
        }
    }
    return measured;
}

// Reads the inputs. Raises if the result would have too many rows.
Grouping group_inputs(const pg::Call& call, const SubtreePlan& plan, const input::Nodes& nodes,
                      std::span<const bool> is_selected, measure::Inputs& inputs) {
    pg::Memory& memory = call.memory;
    auto& table = make<measure::CellTable>(memory, plan, inputs.feed());
    inputs.read([&](Id node, auto get) { return table.cell_of(node, get); });
    const std::span<const Id> value_rows = table.sort_groups(memory, plan.group_types);
    const core::Cells cells = table.cells();

    // For each group, the added rows that have any of its cells.
    const auto added = memory.take_array<RowTypes>(cells.group_count);
    for (std::size_t cell = 0; cell < cells.node.size(); ++cell) {
        CHECK_FOR_INTERRUPTS();
        const RowType own = kind_of(cells.node[cell], is_selected);
        added[cells.group[cell]] |= plan.added_rows & (bit_of(own) | bit_of(kTotal));
    }
    std::uint64_t count = 0;
    pg::contain([&] { count = core::count_groups(memory, nodes.outline(), is_selected, cells); });
    for (const RowTypes types : added) {
        count += std::popcount(types);
    }
    pg::check_rows(count, "Narrow node_where, or use fewer groups");

    auto& forest = pg::make_in_core(
        [&] { return core::group_forest(memory, nodes.outline(), is_selected, cells); });
    const auto& outline = pg::make_in_core([&] { return core::Outline(forest.nodes); });
    inputs.move_buckets(forest.place_of_cell, outline.size() + 1);

    const auto kinds = memory.take_array<RowType>(outline.size() + 1);
    const auto selected_nodes = memory.take_array<Id>(outline.size());
    const auto section_of_bucket = memory.take_array<Id>(outline.size());
    for (Id bucket = 0, section = 0; bucket < outline.size(); ++bucket) {
        CHECK_FOR_INTERRUPTS();
        const Id node = outline.row(bucket);
        kinds[bucket] = kind_of(node, is_selected);
        selected_nodes[bucket] = kinds[bucket] == kSubtotal ? node : kNone;
        if (bucket == forest.group_offsets[section + 1]) {
            ++section;
        }
        section_of_bucket[bucket] = section;
    }
    const core::Groups& by_node = pg::make_in_core(
        [&] { return core::group_by(memory, selected_nodes, nodes.outline().size()); });
    return {{&outline, nullptr, kinds, forest.group_offsets, added},
            by_node.members,
            section_of_bucket,
            &table.values(),
            value_rows};
}

// Without group_by there is a bucket for each node, and one section.
Grouping plain_buckets(const pg::Call& call, const SubtreePlan& plan, const input::Nodes& nodes,
                       std::span<const bool> is_selected) {
    const Id count = nodes.outline().size();
    const auto kinds = call.memory.take_array<RowType>(count + 1);
    std::uint64_t rows = std::popcount(plan.added_rows);
    for (Id node = 0; node < count; ++node) {
        CHECK_FOR_INTERRUPTS();
        kinds[node] = kind_of(node, is_selected);
        rows += is_selected[node] ? 1 : 0;
    }
    kinds[count] = kNotMatched;
    pg::check_rows(rows, "Narrow node_where");
    auto& ends = make<std::array<Id, 2>>();
    ends = {0, count + 1};
    return {{&nodes.outline(), &nodes.store(), kinds, ends, {&plan.added_rows, 1}}};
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
          values_(call, plan.measure_list, grouping.buckets.unmatched()),
          computed_(call.memory.take_array<NullableDatum>(plan.first_measure +
                                                          plan.measure_list.items.size())) {}

    bool next(Datum* values, bool* nulls) override {
        const Buckets& buckets = grouping_.buckets;
        Id row = kNone;
        if (const Id bucket = next_bucket(); bucket != kNone) {
            const Id own = buckets.outline->row(bucket);
            row = is_grouped() ? nodes_.outline().row(own) : own;
            describe(kNodeRow, is_grouped() ? grouping_.section_of_bucket[bucket] : 0,
                     [&](RollUp& measure) { return measure.of_node(bucket); });
        } else if (!next_added_row()) {
            return false;
        }
        writer_.write(row, computed_.data(), values, nulls);
        return true;
    }

    void rewind() override { index_ = added_index_ = 0; }
    void close() override { values_.close(); }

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
        for (int i = 0; i < std::ssize(values_.groups); ++i) {
            values_.groups[i] = grouping_.values->get(grouping_.value_rows[section], i);
            computed_[SubtreePlan::kFirstGroupColumn + i] = values_.groups[i];
        }
        for (std::size_t i = 0; i < measures_.size(); ++i) {
            values_.aggregates[i] = value(*measures_[i]);
        }
        values_.evaluate(computed_.data() + plan_.first_measure);
    }

    const SubtreePlan& plan_;
    const input::Nodes& nodes_;
    const Grouping& grouping_;
    std::span<RollUp* const> measures_;
    rows::RowWriter writer_;
    measure::MeasureValues values_;
    std::span<NullableDatum> computed_;
    Id index_ = 0;
    std::size_t added_index_ = 0;
};

}  // namespace

RowTypes SubtreePlan::added_rows_of(const pg::Call& call) {
    RowTypes types = 0;
    constexpr std::array<pg::Name, 4> kFlags{"with_subtotal", "with_balance", "with_not_matched",
                                             "with_total"};
    for (const RowType type : kAddedRowTypes) {
        if (call.arguments.flag(kFlags[type - kSubtotal]).value_or(false)) {
            types |= bit_of(type);
        }
    }
    return types;
}

SubtreePlan::SubtreePlan(const pg::Call& call) : FeedPlan(call), added_rows(added_rows_of(call)) {
    if (facts_ == nullptr && (added_rows & bit_of(kNotMatched)) != 0) {
        pg::refuse_argument("with_not_matched needs join_source and join_on");
    }
    rows::Offers offers;
    offers.add("hierarchy_aggregate_type", kTypeColumn, INT2OID);
    first_measure = kFirstGroupColumn;
    read_groups(call, *scope_, offers);
    list(call, *scope_, offers, groups_);
    plan_feeds(call, {.nodes = !is_grouped(),
                      .facts = (added_rows & (bit_of(kNotMatched) | bit_of(kTotal))) != 0});
    prepare(call, condition_of(call, "node_where"), nullptr);
}

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan) {
    const measure::Selection selection = plan.read(
        call, plan.measures_all() ? std::nullopt : std::optional(core::Direction::kDescendants));
    const input::Nodes& nodes = *selection.nodes;

    auto& grouping = make<Grouping>();
    if (!plan.is_grouped()) {
        grouping = plain_buckets(call, plan, nodes, selection.is_selected);
    }
    const bool will_read = plan.plain.join != nullptr || plan.is_grouped();
    measure::Inputs inputs(call, plan, nodes,
                           will_read ? measured_nodes(call.memory, plan, selection) : Array<Id>());
    if (plan.is_grouped()) {
        grouping = group_inputs(call, plan, nodes, selection.is_selected, inputs);
    } else if (plan.plain.join != nullptr) {
        inputs.read([&](Id node, auto /*get*/) { return std::min(node, nodes.outline().size()); });
    }
    Array<RollUp*> measures;
    for (int i = 0; i < plan.measures.count(); ++i) {
        measures.add(&roll_up(call, inputs, i, grouping.buckets));
    }
    pg::report_progress("nodes measured", grouping.buckets.unmatched());
    return make<Totals>(call, plan, nodes, grouping, measures);
}

}  // namespace hierarchy::rollup
