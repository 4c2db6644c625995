#include "aggregate/roll_up.h"

#include "aggregate/held.h"
#include "core/distinct.h"

namespace hierarchy::aggregate {
namespace {

class Combined final : public RollUp {
public:
    Combined(pg::Memory& memory, Aggregate& aggregate, const Groups& groups,
             std::span<State> states)
        : aggregate_(aggregate),
          groups_(groups),
          states_(states),
          arena_(memory),
          results_(memory.take_array<NullableDatum>(groups.unmatched())) {
        measure_added_rows(memory);
        aggregate_.set_aside();
        measure_nodes(memory);
        aggregate_.clear();
    }

    NullableDatum of_node(Id node) override { return results_[node]; }
    NullableDatum of_added_row(RowType type) override { return added_[type]; }

private:
    // The state of a group's own rows.
    State own(Id group) {
        if (!states_.empty() && states_[group].exists) {
            return std::exchange(states_[group], {});
        }
        State state = aggregate_.start();
        if (states_.empty() && group != groups_.unmatched()) {
            aggregate_.advance(state, groups_.nodes->store(), groups_.nodes->outline()[group].row);
        }
        return state;
    }

    void measure_added_rows(pg::Memory& memory) {
        if (groups_.added_rows.empty()) {
            return;
        }
        std::array<State, kRowTypeCount> sums{};
        for (const RowType type : groups_.added_rows) {
            sums[type] = aggregate_.start();
        }
        for (Id group = 0; group <= groups_.unmatched(); ++group) {
            State state = own(group);
            for (const RowType type : groups_.added_rows) {
                if (groups_.belongs_to(type, group)) {
                    aggregate_.merge(sums[type], state);
                }
            }
            if (states_.empty()) {
                aggregate_.collect(sums);
            } else {
                states_[group] = state;
                memory.step();
            }
        }
        for (const RowType type : groups_.added_rows) {
            added_[type] = aggregate_.keep(aggregate_.finish(sums[type], false), &arena_);
        }
    }

    // Only the nodes above the current one have states, and only once a child of theirs is done.
    void measure_nodes(pg::Memory& memory) {
        const core::Outline& outline = groups_.nodes->outline();
        pg::Array<State> path(memory);
        for (Id node = 0; node < outline.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            if (path.empty() && !groups_.is_selected(node)) {
                continue;
            }
            path.add({});
            for (Id done = node; !path.empty() && outline.end(done) == node + 1;
                 done = outline.up(done)) {
                State state = path.back().exists ? path.back() : own(done);
                path.pop();
                if (groups_.is_selected(done)) {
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

    Aggregate& aggregate_;
    const Groups& groups_;
    std::span<State> states_;
    pg::Arena arena_;
    std::span<NullableDatum> results_;
    std::array<NullableDatum, kRowTypeCount> added_{};
};

// Calls `visit` with the place in `held.rows` of each row that an added row measures.
template <typename Visit>
void each_row_of(RowType type, const Groups& groups, const HeldRows& held, Visit visit) {
    for (Id group = 0; group <= groups.unmatched(); ++group) {
        CHECK_FOR_INTERRUPTS();
        const bool belongs = groups.belongs_to(type, group);
        for (Id place = held.offsets[group]; belongs && place < held.offsets[group + 1]; ++place) {
            CHECK_FOR_INTERRUPTS();
            visit(place);
        }
    }
}

class DistinctCounts final : public RollUp {
public:
    DistinctCounts(pg::Memory& memory, const Measure& measure, const Groups& groups,
                   const HeldRows& held) {
        const std::span<Id> by_row = number_values(memory, measure, *held.store);
        const auto values = memory.take_array<Id>(held.rows.size());
        for (std::size_t place = 0; place < values.size(); ++place) {
            CHECK_FOR_INTERRUPTS();
            values[place] = by_row[held.rows[place]];
        }
        pfree(by_row.data());
        counts_ = pg::make_in_core([&] {
            return core::count_distinct(memory, groups.nodes->outline(),
                                        held.offsets.first(groups.unmatched() + 1), values,
                                        held.store->size());
        });
        for (const RowType type : groups.added_rows) {
            const auto is_seen = memory.take_array<bool>(held.store->size());
            each_row_of(type, groups, held, [&](Id place) {
                const Id value = values[place];
                added_[type] += value != kNone && !std::exchange(is_seen[value], true) ? 1 : 0;
            });
            pfree(is_seen.data());
        }
        pfree(values.data());
    }

    NullableDatum of_node(Id node) override { return pg::bigint(counts_[node]); }
    NullableDatum of_added_row(RowType type) override { return pg::bigint(added_[type]); }

private:
    std::span<const Id> counts_;
    std::array<int64, kRowTypeCount> added_{};
};

class Recomputing final : public RollUp {
public:
    Recomputing(const pg::Call& call, const Measure& measure, const Groups& groups,
                const HeldRows& held)
        : groups_(groups), held_(held), measure_(call, measure, *held.store), rows_(call.memory) {}

    NullableDatum of_node(Id node) override {
        const Id first = held_.offsets[node];
        return measure_.over(
            held_.rows.subspan(first, held_.offsets[groups_.nodes->outline().end(node)] - first));
    }

    NullableDatum of_added_row(RowType type) override {
        rows_.clear();
        each_row_of(type, groups_, held_, [&](Id place) { rows_.add(held_.rows[place]); });
        return measure_.over(rows_);
    }

private:
    const Groups& groups_;
    HeldRows held_;
    Recomputed measure_;
    pg::Array<Id> rows_;
};

}  // namespace

RollUp& combine_up(pg::Memory& memory, Aggregate& aggregate, const Groups& groups,
                   std::span<State> states) {
    return pg::make<Combined>(memory, aggregate, groups, states);
}

RollUp& count_distinct_up(pg::Memory& memory, const Measure& measure, const Groups& groups,
                          const HeldRows& held) {
    return pg::make<DistinctCounts>(memory, measure, groups, held);
}

RollUp& recompute_up(const pg::Call& call, const Measure& measure, const Groups& groups,
                     const HeldRows& held) {
    return pg::make<Recomputing>(call, measure, groups, held);
}

}  // namespace hierarchy::aggregate
