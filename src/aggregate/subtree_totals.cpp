#include "aggregate/subtree_totals.h"

#include "core/group_by.h"
#include "pg/settings.h"

namespace hierarchy::aggregate {
namespace {

// What the measures are computed from.
struct Inputs {
    // For each measure that can be combined, its functions and, with a join, each group's state.
    struct Running {
        Aggregate* aggregate;
        std::span<State> states;
    };

    pg::Array<Running> running;
    bool holds_rows = false;
    HeldRows held{};
};

Inputs prepare_inputs(const pg::Call& call, const SubtreePlan& plan, const Groups& groups) {
    Inputs inputs;
    for (const Measure& measure : plan.measures) {
        const bool is_running = measure.can_combine();
        inputs.holds_rows = inputs.holds_rows || !is_running;
        inputs.running.add({is_running ? &pg::make<Aggregate>(call, measure) : nullptr,
                            is_running && plan.join != nullptr
                                ? call.memory.take_array<State>(groups.unmatched() + 1)
                                : std::span<State>()});
    }
    return inputs;
}

HeldRows nodes_as_rows(pg::Memory& memory, const navigator::Nodes& nodes) {
    const Id count = nodes.outline().size();
    const auto offsets = memory.take_array<Id>(count + 2);
    const auto rows = memory.take_array<Id>(count);
    for (Id node = 0; node < count; ++node) {
        CHECK_FOR_INTERRUPTS();
        offsets[node + 1] = node + 1;
        rows[node] = nodes.outline()[node].row;
    }
    offsets.back() = count;
    return {&nodes.store(), offsets, rows};
}

void read_facts(const pg::Call& call, const SubtreePlan& plan, const Groups& groups,
                Inputs& inputs) {
    auto& store = pg::make<pg::RowStore>(call.memory, plan.held);
    pg::Array<Id> group_of(call.memory);
    const bool may_run_parallel = std::ranges::none_of(plan.measures, [](const Measure& measure) {
        return func_parallel(measure.call->aggfnoid) == PROPARALLEL_UNSAFE;
    });
    plan.join->run(call, *groups.nodes, may_run_parallel, [&](TupleTableSlot* row, Id node) {
        call.memory.step();
        const Id group = std::min(node, groups.unmatched());
        for (const auto& [aggregate, states] : inputs.running) {
            if (aggregate != nullptr) {
                states[group] = states[group].exists ? states[group] : aggregate->start();
                aggregate->advance(states[group], [&](int column) {
                    return NullableDatum{row->tts_values[column], row->tts_isnull[column]};
                });
            }
        }
        if (inputs.holds_rows) {
            store.add(row);
            group_of.add(group);
        }
    });
    if (inputs.holds_rows) {
        const core::Groups& grouped = pg::make_in_core(
            [&] { return core::group_by(call.memory, group_of, groups.unmatched() + 1); });
        inputs.held = {&store, grouped.offsets, grouped.members};
        group_of.free();
    }
}

class Totals final : public pg::Cursor {
public:
    Totals(const pg::Call& call, const SubtreePlan& plan, const Groups& groups,
           std::span<RollUp* const> measures)
        : groups_(groups),
          measures_(measures),
          writer_(plan.columns, groups.nodes->store()),
          computed_(call.memory.take_array<NullableDatum>(measures.size() + 1)) {}

    bool next(Datum* values, bool* nulls) override {
        const Id node_count = groups_.unmatched();
        for (; index_ < node_count && !groups_.is_selected(index_); ++index_) {
            CHECK_FOR_INTERRUPTS();
        }
        if (index_ == node_count + groups_.added_rows.size()) {
            return false;
        }
        const Id index = index_++;
        const RowType type = index < node_count ? kNodeRow : groups_.added_rows[index - node_count];
        computed_[SubtreePlan::kTypeColumn] = {Int16GetDatum(type), false};
        for (std::size_t i = 0; i < measures_.size(); ++i) {
            computed_[i + 1] =
                type == kNodeRow ? measures_[i]->of_node(index) : measures_[i]->of_added_row(type);
        }
        writer_.write(type == kNodeRow ? groups_.nodes->outline()[index].row : kNone,
                      computed_.data(), values, nulls);
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    const Groups& groups_;
    std::span<RollUp* const> measures_;
    pg::RowWriter writer_;
    std::span<NullableDatum> computed_;
    Id index_ = 0;
};

}  // namespace

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan) {
    const auto& groups =
        pg::make<Groups>(Groups{&plan.reading->read(call), plan.is_selected, plan.added_rows});
    std::uint64_t count = plan.added_rows.size();
    for (Id node = 0; node < groups.unmatched(); ++node) {
        CHECK_FOR_INTERRUPTS();
        count += groups.is_selected(node) ? 1 : 0;
    }
    pg::check_rows(count, "Narrow node_where");

    Inputs inputs = prepare_inputs(call, plan, groups);
    if (plan.join != nullptr) {
        read_facts(call, plan, groups, inputs);
    } else if (inputs.holds_rows) {
        inputs.held = nodes_as_rows(call.memory, *groups.nodes);
    }

    pg::Array<RollUp*> measures;
    for (int i = 0; i < plan.measures.count(); ++i) {
        const Measure& measure = plan.measures[i];
        const auto [aggregate, states] = inputs.running[i];
        measures.add(aggregate != nullptr ? &combine_up(call.memory, *aggregate, groups, states)
                     : measure.counts_distinct()
                         ? &count_distinct_up(call.memory, measure, groups, inputs.held)
                         : &recompute_up(call, measure, groups, inputs.held));
    }
    pg::report_progress("nodes measured", count);
    return pg::make<Totals>(call, plan, groups, measures);
}

}  // namespace hierarchy::aggregate
