#include "rollup/inputs.h"

#include "core/group_by.h"
#include "rollup/roll_up.h"

extern "C" {
#include "optimizer/cost.h"
}

namespace hierarchy::rollup {
namespace {

Cost cost_of(const sql::Statement& statement) {
    const sql::Access& access = statement.access();
    return access.cost + 2 * cpu_tuple_cost * access.rows;
}

}  // namespace

Inputs::Inputs(const pg::Call& call, const SubtreePlan& plan, const measure::Selection& selection)
    : call_(&call),
      nodes_(selection.nodes),
      measured_(call.memory),
      feed_(&plan.plain),
      bucket_of_row_(call.memory) {
    const core::Outline& outline = nodes_->outline();
    const bool will_read = plan.plain.join != nullptr || plan.is_grouped();
    for (Id node = 0, end = 0; will_read && node < outline.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        end = selection.is_selected[node] ? std::max(end, outline.end(node)) : end;
        if (node < end || plan.measures_all()) {
            measured_.add(node);
        }
    }
    if (plan.plain.join != nullptr) {
        choose_feed(plan);
        joined_ = &make<rows::RowStore>(call.memory, plan.held);
    }
    for (const measure::Measure& measure : feed_->measures) {
        const bool is_running = measure.can_combine();
        holds_rows_ = holds_rows_ || !is_running;
        running_.add({is_running ? &make<measure::Aggregate>(call, measure) : nullptr,
                      Array<measure::State>(call.memory)});
    }
}

void Inputs::choose_feed(const SubtreePlan& plan) {
    constexpr double kSomeRows = 1'000;
    constexpr double kSomeRowsEach = 10;
    constexpr double kManyRows = 10'000;
    const bool may_run_parallel =
        std::ranges::none_of(plan.measures, [](const measure::Measure& measure) {
            return func_parallel(measure.call->aggfnoid) == PROPARALLEL_UNSAFE;
        });
    statement_ = &plan.plain.join->prepare(*call_, measured_.size(), may_run_parallel);
    if (plan.partial.has_value() &&
        statement_->access().rows > std::max(kManyRows, 2.0 * measured_.count())) {
        const sql::Statement& grouped = plan.partial->join->prepare(*call_, measured_.size(), true);
        if (cost_of(grouped) < cost_of(*statement_)) {
            feed_ = &*plan.partial;
            statement_ = &grouped;
            return;
        }
    }
    const measure::Join* in_one_scan = plan.plain.join->in_one_scan();
    if (in_one_scan != nullptr && statement_->access().is_indexed_join &&
        statement_->access().rows > std::max(kSomeRows, kSomeRowsEach * measured_.count())) {
        statement_ = &in_one_scan->prepare(*call_, measured_.size(), may_run_parallel);
    }
}

void Inputs::move_buckets(std::span<const Id> place_of_bucket, Id count) {
    for (auto& [aggregate, states] : running_) {
        Array<measure::State> moved(call_->memory);
        moved.reserve(aggregate != nullptr ? count : 0);
        extend(moved, aggregate != nullptr ? count : 0);
        for (Id bucket = 0; bucket < states.size(); ++bucket) {
            CHECK_FOR_INTERRUPTS();
            moved[place_of_bucket[bucket]] = states[bucket];
        }
        std::exchange(states, moved).free();
    }
    for (Id& bucket : bucket_of_row_) {
        CHECK_FOR_INTERRUPTS();
        bucket = place_of_bucket[bucket];
    }
    is_read_ = true;
}

HeldRows Inputs::hold(Id bucket_count) {
    for (Id node = 0; joined_ == nullptr && !is_read_ && node < nodes_->outline().size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        bucket_of_row_.add(node);
    }
    core::Groups& grouped = pg::make_in_core(
        [&] { return core::group_by(call_->memory, bucket_of_row_, bucket_count); });
    bucket_of_row_.free();
    if (joined_ != nullptr) {
        return {joined_, grouped.offsets, grouped.members};
    }
    for (Id& node : grouped.members) {
        CHECK_FOR_INTERRUPTS();
        node = nodes_->outline()[is_read_ ? measured_[node] : node].row;
    }
    return {&nodes_->store(), grouped.offsets, grouped.members};
}

Array<RollUp*> Inputs::roll_up(const Buckets& buckets) {
    const Id count = buckets.unmatched() + 1;
    std::optional<HeldRows> held;
    Array<RollUp*> results;
    for (int i = 0; i < running_.count(); ++i) {
        const measure::Measure& measure = feed_->measures[i];
        auto& [aggregate, states] = running_[i];
        if (aggregate != nullptr) {
            extend(states, is_read_ || joined_ != nullptr ? count : 0);
            RollUp* sums = states.empty() ? sum_decimals(call_->memory, measure, buckets) : nullptr;
            results.add(sums != nullptr ? sums
                                        : &combine_up(call_->memory, *aggregate, buckets, states));
        } else {
            const HeldRows& rows = held.has_value() ? *held : held.emplace(hold(count));
            results.add(measure.counts_distinct()
                            ? &count_distinct_up(call_->memory, measure, buckets, rows)
                            : &recompute_up(*call_, measure, buckets, rows));
        }
    }
    return results;
}

}  // namespace hierarchy::rollup
