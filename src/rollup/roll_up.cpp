// Measuring each subtree by itself would cost every node its whole subtree. Where an aggregate can
// merge states, one pass against rank order merges each node's state into its parent's, as a node's
// descendants all come after it. count(DISTINCT) has a linear method of its own. Only the other
// aggregates read a subtree again, and only for the nodes that are selected.
#include "rollup/roll_up.h"

#include "core/kin_counts.h"

namespace hierarchy::rollup {
namespace {

using measure::HeldRows;

template <typename T>
using AddedRows = std::array<T, kRowTypeCount>;

// `states` has one for each bucket that has rows. If it is empty, each node is its own one row.
class Combined final : public RollUp {
public:
    Combined(pg::Memory& memory, measure::Aggregate& aggregate, const Buckets& buckets,
             std::span<measure::State> states)
        : aggregate_(aggregate),
          buckets_(buckets),
          states_(states),
          arena_(memory),
          results_(memory.take_array<NullableDatum>(buckets.unmatched())),
          added_(memory.take_array<AddedRows<NullableDatum>>(buckets.added_rows.size())) {
        for (Id section = 0; section < buckets.added_rows.size(); ++section) {
            memory.step();
            if (buckets.added_rows[section] != 0) {
                measure_added_rows(memory, section);
            }
        }
        aggregate_.set_aside();
        measure_nodes(memory);
        aggregate_.clear();
    }

    NullableDatum of_node(Id node) override { return results_[node]; }
    NullableDatum of_added_row(Id section, RowType type) override { return added_[section][type]; }

private:
    // The state of a bucket's own rows.
    measure::State own(Id bucket) {
        if (!states_.empty() && states_[bucket].exists) {
            return std::exchange(states_[bucket], {});
        }
        measure::State state = aggregate_.start();
        if (states_.empty() && bucket != buckets_.unmatched()) {
            aggregate_.advance(state, *buckets_.store, buckets_.outline->row(bucket));
        }
        return state;
    }

    void measure_added_rows(pg::Memory& memory, Id section) {
        AddedRows<measure::State> sums{};
        Array<RowType> types;
        for (const RowType type : kAddedRowTypes) {
            if ((buckets_.added_rows[section] & bit_of(type)) != 0) {
                sums[types.add(type)] = aggregate_.start();
            }
        }
        for (Id bucket = buckets_.sections[section]; bucket < buckets_.sections[section + 1];
             ++bucket) {
            measure::State state = own(bucket);
            for (const RowType type : types) {
                if (buckets_.belongs_to(type, bucket)) {
                    aggregate_.merge(sums[type], state);
                }
            }
            if (states_.empty()) {
                aggregate_.collect(sums);
            } else {
                states_[bucket] = state;
                memory.step();
            }
        }
        for (const RowType type : types) {
            added_[section][type] = aggregate_.keep(aggregate_.finish(sums[type], false), &arena_);
        }
        types.free();
    }

    // Only the nodes above the current one have states, and only once a child of theirs is done.
    void measure_nodes(pg::Memory& memory) {
        const core::Outline& outline = *buckets_.outline;
        Array<measure::State> path(memory);
        for (Id node = 0; node < outline.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            if (states_.empty()) {
                buckets_.store->prefetch_ahead(
                    node, outline.size(), [&](std::size_t i) { return outline.row(i); },
                    aggregate_.measure().columns);
            }
            if (path.empty() && !buckets_.is_selected(node)) {
                continue;
            }
            path.add({});
            for (Id done = node; !path.empty() && outline.end(done) == node + 1;
                 done = outline.up(done)) {
                measure::State state = path.back().exists ? path.back() : own(done);
                path.pop();
                if (buckets_.is_selected(done)) {
                    results_[done] =
                        aggregate_.keep(aggregate_.finish(state, !path.empty()), &arena_);
                }
                if (!path.empty()) {
                    if (!path.back().exists) {
                        path.back() = own(outline.up(done));
                    }
                    aggregate_.merge(path.back(), state);
                }
                aggregate_.collect(path);
            }
        }
    }

    measure::Aggregate& aggregate_;
    const Buckets& buckets_;
    std::span<measure::State> states_;
    pg::Arena arena_;
    std::span<NullableDatum> results_;
    std::span<AddedRows<NullableDatum>> added_;
};

// Calls `visit` with the place in `held.rows` of each row that an added row measures.
template <typename Visit>
void each_row_of(Id section, RowType type, const Buckets& buckets, const HeldRows& held,
                 Visit visit) {
    for (Id bucket = buckets.sections[section]; bucket < buckets.sections[section + 1]; ++bucket) {
        CHECK_FOR_INTERRUPTS();
        const bool belongs = buckets.belongs_to(type, bucket);
        for (Id place = held.offsets[bucket]; belongs && place < held.offsets[bucket + 1];
             ++place) {
            CHECK_FOR_INTERRUPTS();
            visit(place);
        }
    }
}

class DistinctCounts final : public RollUp {
public:
    DistinctCounts(pg::Memory& memory, const measure::Measure& measure, const Buckets& buckets,
                   const HeldRows& held)
        : buckets_(buckets), held_(held), values_(memory.take_array<Id>(held.rows.size())) {
        const std::span<Id> by_row = measure::number_values(memory, measure, *held.store);
        for (std::size_t place = 0; place < values_.size(); ++place) {
            CHECK_FOR_INTERRUPTS();
            values_[place] = by_row[held.rows[place]];
        }
        pfree(by_row.data());
        counts_ = pg::make_in_core([&] {
            return core::count_distinct(memory, *buckets.outline,
                                        held.offsets.first(buckets.unmatched() + 1), values_,
                                        held.store->size());
        });
        is_seen_ = memory.take_array<bool>(held.store->size());
    }

    NullableDatum of_node(Id node) override { return rows::bigint(counts_[node]); }

    // The second pass takes the marks away again.
    NullableDatum of_added_row(Id section, RowType type) override {
        int64 count = 0;
        for (const bool mark : {true, false}) {
            each_row_of(section, type, buckets_, held_, [&](Id place) {
                const Id value = values_[place];
                if (value != kNone && !std::exchange(is_seen_[value], mark) && mark) {
                    ++count;
                }
            });
        }
        return rows::bigint(count);
    }

private:
    const Buckets& buckets_;
    HeldRows held_;
    std::span<Id> values_;  // for each place in held_.rows
    std::span<bool> is_seen_;
    std::span<const Id> counts_;
};

// Each result is computed when it is asked for.
class Recomputing final : public RollUp {
public:
    Recomputing(const pg::Call& call, const measure::Measure& measure, const Buckets& buckets,
                const HeldRows& held)
        : buckets_(buckets),
          held_(held),
          measure_(call, measure, *held.store),
          rows_(call.memory) {}

    NullableDatum of_node(Id node) override {
        const Id first = held_.offsets[node];
        return measure_.over(
            held_.rows.subspan(first, held_.offsets[buckets_.outline->end(node)] - first));
    }

    NullableDatum of_added_row(Id section, RowType type) override {
        rows_.clear();
        each_row_of(section, type, buckets_, held_,
                    [&](Id place) { rows_.add(held_.rows[place]); });
        return measure_.over(rows_);
    }

private:
    const Buckets& buckets_;
    HeldRows held_;
    measure::Recomputed measure_;
    Array<Id> rows_;
};

}  // namespace

RollUp& roll_up(const pg::Call& call, measure::Inputs& inputs, int index, const Buckets& buckets) {
    const measure::Measure& measure = inputs.feed().measures[index];
    const Id count = buckets.unmatched() + 1;
    if (measure::Aggregate* aggregate = inputs.aggregate(index)) {
        const std::span<measure::State> states = inputs.states(index, count);
        RollUp* sums = states.empty() ? sum_decimals(call.memory, measure, buckets) : nullptr;
        return sums != nullptr ? *sums : make<Combined>(call.memory, *aggregate, buckets, states);
    }
    if (measure.counts_distinct()) {
        return make<DistinctCounts>(call.memory, measure, buckets, inputs.held_rows(count));
    }
    return make<Recomputing>(call, measure, buckets, inputs.held_rows(count));
}

}  // namespace hierarchy::rollup
