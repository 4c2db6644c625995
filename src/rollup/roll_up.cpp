// Measuring each subtree by itself would cost every node its whole subtree. Where an aggregate can
// merge states, one pass against rank order merges each node's state into its parent's, as a node's
// descendants all come after it. count(DISTINCT) has a linear method of its own. Only the other
// aggregates read a subtree again, and only for the nodes that are selected.
#include "rollup/roll_up.h"

#include "core/distinct.h"
#include "measure/held.h"

namespace hierarchy::rollup {
namespace {

template <typename T>
using AddedRows = std::array<T, kRowTypeCount>;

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
            aggregate_.advance(state, *buckets_.store, (*buckets_.outline)[bucket].row);
        }
        return state;
    }

    void measure_added_rows(pg::Memory& memory, Id section) {
        AddedRows<measure::State> sums{};
        Array<RowType> types;
        for (const RowType type : {kSubtotal, kBalance, kNotMatched, kTotal}) {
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
                    node, outline.size(), [&](std::size_t i) { return outline[i].row; },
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
                    path.back() = path.back().exists ? path.back() : own(outline.up(done));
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
        : added_(memory.take_array<AddedRows<int64>>(buckets.added_rows.size())) {
        const std::span<Id> by_row = measure::number_values(memory, measure, *held.store);
        const auto values = memory.take_array<Id>(held.rows.size());
        for (std::size_t place = 0; place < values.size(); ++place) {
            CHECK_FOR_INTERRUPTS();
            values[place] = by_row[held.rows[place]];
        }
        pfree(by_row.data());
        counts_ = pg::make_in_core([&] {
            return core::count_distinct(memory, *buckets.outline,
                                        held.offsets.first(buckets.unmatched() + 1), values,
                                        held.store->size());
        });
        std::span<bool> is_seen;
        buckets.each_added_row([&](Id section, RowType type) {
            is_seen = is_seen.empty() ? memory.take_array<bool>(held.store->size()) : is_seen;
            for (const bool mark : {true, false}) {
                each_row_of(section, type, buckets, held, [&](Id place) {
                    const Id value = values[place];
                    const bool is_new = value != kNone && !std::exchange(is_seen[value], mark);
                    added_[section][type] += mark && is_new ? 1 : 0;
                });
            }
        });
        pfree(values.data());
    }

    NullableDatum of_node(Id node) override { return rows::bigint(counts_[node]); }
    NullableDatum of_added_row(Id section, RowType type) override {
        return rows::bigint(added_[section][type]);
    }

private:
    std::span<const Id> counts_;
    std::span<AddedRows<int64>> added_;
};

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

RollUp& combine_up(pg::Memory& memory, measure::Aggregate& aggregate, const Buckets& buckets,
                   std::span<measure::State> states) {
    return make<Combined>(memory, aggregate, buckets, states);
}

RollUp& count_distinct_up(pg::Memory& memory, const measure::Measure& measure,
                          const Buckets& buckets, const HeldRows& held) {
    return make<DistinctCounts>(memory, measure, buckets, held);
}

RollUp& recompute_up(const pg::Call& call, const measure::Measure& measure, const Buckets& buckets,
                     const HeldRows& held) {
    return make<Recomputing>(call, measure, buckets, held);
}

}  // namespace hierarchy::rollup
