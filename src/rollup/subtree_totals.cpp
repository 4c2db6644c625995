#include "rollup/subtree_totals.h"

#include "pg/settings.h"
#include "rollup/descendants.h"

namespace hierarchy::rollup {
namespace {

struct Grouping {
    Buckets buckets;

    // With group_by: the groups' values, and each section's row among them.
    const rows::RowStore* values = nullptr;
    std::span<const Id> value_rows = {};
};

RowType kind_of(Id node, std::span<const bool> is_selected) {
    if (node == kNone) {
        return kNotMatched;
    }
    return is_selected[node] ? kSubtotal : kBalance;
}

// The nodes whose rows Inputs::read() is to take.
Array<Id> measured_nodes(pg::Memory& memory, const SubtreePlan& plan, Id node_count,
                         Descendants& descendants) {
    if (plan.plain.join == nullptr && !plan.is_grouped()) {
        return {};
    }
    if (!plan.measures_all()) {
        return descendants.of_selected();
    }
    Array<Id> all(memory);
    for (Id node = 0; node < node_count; ++node) {
        CHECK_FOR_INTERRUPTS();
        all.add(node);
    }
    return all;
}

// Reads the inputs. Raises if the result would have too many rows.
Grouping group_inputs(pg::Memory& memory, const SubtreePlan& plan,
                      std::span<const bool> is_selected, Descendants& descendants,
                      measure::Inputs& inputs) {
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
    std::uint64_t count = descendants.count_rows(cells);
    for (const RowTypes types : added) {
        count += std::popcount(types);
    }
    pg::check_rows(count, "Narrow node_where, or use fewer groups");

    const CellBuckets placed = descendants.place(cells);
    const auto kinds = memory.take_array<RowType>(placed.node_of_bucket.size() + 1);
    for (Id bucket = 0; bucket < placed.node_of_bucket.size(); ++bucket) {
        CHECK_FOR_INTERRUPTS();
        kinds[bucket] = kind_of(placed.node_of_bucket[bucket], is_selected);
    }
    kinds.back() = kNotMatched;
    inputs.move_buckets(placed.bucket_of_cell, static_cast<Id>(kinds.size()));
    return {{kinds, placed.sections, added, placed.node_of_bucket}, &table.values(), value_rows};
}

// Without group_by there is a bucket for each node, and one section.
Grouping plain_buckets(pg::Memory& memory, const SubtreePlan& plan,
                       std::span<const bool> is_selected) {
    const auto count = static_cast<Id>(is_selected.size());
    const auto kinds = memory.take_array<RowType>(count + 1);
    std::uint64_t rows = std::popcount(plan.added_rows);
    for (Id node = 0; node < count; ++node) {
        CHECK_FOR_INTERRUPTS();
        kinds[node] = kind_of(node, is_selected);
        rows += is_selected[node] ? 1 : 0;
    }
    kinds.back() = kNotMatched;
    pg::check_rows(rows, "Narrow node_where");
    auto& ends = make<std::array<Id, 2>>();
    ends = {0, count + 1};
    return {{kinds, ends, {&plan.added_rows, 1}}};
}

struct AddedRow {
    RowType type;
    Id section;
    std::span<const NullableDatum> aggregates;
};

// By type, and then by group.
Array<AddedRow> measure_added_rows(pg::Memory& memory, const Buckets& buckets,
                                   std::span<BucketInputs* const> inputs) {
    Array<AddedRow> rows(memory);
    Array<Id> members(memory);
    for (const RowType type : kAddedRowTypes) {
        for (Id section = 0; section < buckets.section_count(); ++section) {
            memory.step();
            if ((buckets.added_rows[section] & bit_of(type)) == 0) {
                continue;
            }
            members.clear();
            for (Id bucket = buckets.sections[section]; bucket < buckets.sections[section + 1];
                 ++bucket) {
                CHECK_FOR_INTERRUPTS();
                if (type == kTotal || type == buckets.kinds[bucket]) {
                    members.add(bucket);
                }
            }
            const auto results = memory.take_array<NullableDatum>(inputs.size());
            for (std::size_t i = 0; i < inputs.size(); ++i) {
                results[i] = inputs[i]->over(members);
            }
            rows.add({type, section, results});
        }
    }
    members.free();
    return rows;
}

class Totals final : public pg::Cursor {
public:
    Totals(const pg::Call& call, const SubtreePlan& plan, const measure::Selection& selection,
           Descendants& descendants, const Grouping& grouping, measure::Inputs& inputs)
        : plan_(plan),
          nodes_(*selection.nodes),
          is_selected_(selection.is_selected),
          descendants_(descendants),
          grouping_(grouping),
          writer_(plan.columns, nodes_.store()),
          values_(call, plan.measure_list, grouping.buckets.count()),
          computed_(call.memory.take_array<NullableDatum>(plan.first_measure +
                                                          plan.measure_list.items.size())),
          node_rows_(call.memory) {
        Array<BucketInputs*> by_aggregate;
        for (int i = 0; i < plan.measures.count(); ++i) {
            by_aggregate.add(
                &make<BucketInputs>(call, inputs, i, nodes_, grouping_.buckets.count()));
        }
        added_rows_ = measure_added_rows(call.memory, grouping_.buckets, by_aggregate);
        for (BucketInputs* own : by_aggregate) {
            roll_ups_.add(&descendants.roll_up(*own, grouping_.buckets));
        }
        pg::report_progress("nodes measured", grouping_.buckets.count() - 1);
    }

    bool next(Datum* values, bool* nulls) override {
        if (const std::optional<NodeRow> row = next_node_row()) {
            for (std::size_t i = 0; i < roll_ups_.size(); ++i) {
                values_.aggregates[i] = roll_ups_[i]->of(*row);
            }
            write(kNodeRow, row->section, nodes_.row(row->node), values, nulls);
            return true;
        }
        if (next_added_ == added_rows_.size()) {
            return false;
        }
        const AddedRow& added = added_rows_[next_added_++];
        std::ranges::copy(added.aggregates, values_.aggregates.begin());
        write(added.type, added.section, kNone, values, nulls);
        return true;
    }

    void rewind() override {
        node_rows_.clear();
        next_node_ = next_row_ = next_added_ = 0;
    }

    void close() override { values_.close(); }

private:
    std::optional<NodeRow> next_node_row() {
        while (next_row_ == node_rows_.size()) {
            CHECK_FOR_INTERRUPTS();
            if (next_node_ == is_selected_.size()) {
                return std::nullopt;
            }
            const Id node = next_node_++;
            if (!is_selected_[node]) {
                continue;
            }
            nodes_.prefetch_ahead(node);
            if (!plan_.is_grouped()) {
                return NodeRow{node, 0, node};
            }
            node_rows_.clear();
            next_row_ = 0;
            descendants_.list_rows(node, node_rows_);
        }
        return node_rows_[next_row_++];
    }

    void write(RowType type, Id section, Id stored_row, Datum* values, bool* nulls) {
        computed_[SubtreePlan::kTypeColumn] = {Int16GetDatum(type), false};
        for (int i = 0; i < std::ssize(values_.groups); ++i) {
            values_.groups[i] = grouping_.values->get(grouping_.value_rows[section], i);
            computed_[SubtreePlan::kFirstGroupColumn + i] = values_.groups[i];
        }
        values_.evaluate(computed_.data() + plan_.first_measure);
        writer_.write(stored_row, computed_.data(), values, nulls);
    }

    const SubtreePlan& plan_;
    const input::Nodes& nodes_;
    std::span<const bool> is_selected_;
    Descendants& descendants_;
    Grouping grouping_;
    rows::RowWriter writer_;
    measure::MeasureValues values_;
    std::span<NullableDatum> computed_;
    Array<RollUp*> roll_ups_;
    Array<AddedRow> added_rows_;
    Array<NodeRow> node_rows_;  // with group_by, those of the last node
    Id next_node_ = 0;
    Id next_row_ = 0;
    Id next_added_ = 0;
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

SubtreePlan::SubtreePlan(const pg::Call& call)
    : FeedPlan(call, input::kTakesGraphs), added_rows(added_rows_of(call)) {
    if (facts_ == nullptr && (added_rows & bit_of(kNotMatched)) != 0) {
        pg::refuse_argument("with_not_matched needs join_source and join_on");
    }
    rows::Offers offers;
    offers.add("hierarchy_aggregate_type", kTypeColumn, INT2OID);
    first_measure = kFirstGroupColumn;
    read_groups(call, *scope_, offers);
    list(call, *scope_, offers, groups_);
    // Merging goes by the graph's shape, and a user's aggregate may depend on the order of its
    // rows.
    for (measure::Measure& measure : measures) {
        if (is_graph() && !measure.is_built_in()) {
            measure.functions.combine = InvalidOid;
        }
    }
    is_order_free_ = std::ranges::all_of(measures, [](const measure::Measure& measure) {
        return measure.can_combine() || measure.counts_distinct();
    });
    plan_feeds(call, {.nodes = !is_grouped(),
                      .facts = (added_rows & (bit_of(kNotMatched) | bit_of(kTotal))) != 0});
    prepare(call, condition_of(call, "node_where"), nullptr);
}

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan) {
    const measure::Selection selection = plan.read(
        call, plan.measures_all() ? std::nullopt : std::optional(core::Direction::kDescendants));
    const input::Nodes& nodes = *selection.nodes;
    Descendants& descendants = nodes.is_graph() ? descendants_in_graph(call, selection)
                                                : descendants_in_tree(call, selection);

    Grouping grouping;
    if (!plan.is_grouped()) {
        grouping = plain_buckets(call.memory, plan, selection.is_selected);
    }
    measure::Inputs inputs(call, plan, nodes,
                           measured_nodes(call.memory, plan, nodes.size(), descendants));
    if (plan.is_grouped()) {
        grouping = group_inputs(call.memory, plan, selection.is_selected, descendants, inputs);
    } else if (plan.plain.join != nullptr) {
        inputs.read([&](Id node, auto /*get*/) { return std::min(node, nodes.size()); });
    }
    return make<Totals>(call, plan, selection, descendants, grouping, inputs);
}

}  // namespace hierarchy::rollup
