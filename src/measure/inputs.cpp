#include "measure/inputs.h"

#include "core/group_by.h"

extern "C" {
#include "optimizer/cost.h"
}

namespace hierarchy::measure {
namespace {

Cost cost_of(const sql::Statement& statement) {
    const sql::Access& access = statement.access();
    return access.cost + 2 * cpu_tuple_cost * access.rows;
}

}  // namespace

Inputs::Inputs(const pg::Call& call, const FeedPlan& plan, const input::Nodes& nodes,
               std::span<const Id> measured)
    : call_(&call),
      nodes_(&nodes),
      measured_(measured),
      feed_(&plan.plain),
      bucket_of_row_(call.memory) {
    if (plan.plain.join != nullptr) {
        choose_feed(plan);
        joined_ = &make<rows::RowStore>(call.memory, *plan.held);
        holds_rows_ = plan.held->count() > 0;
    }
    for (const Measure& measure : feed_->measures) {
        const bool is_running = measure.can_combine();
        holds_rows_ = holds_rows_ || !is_running;
        running_.add(
            {is_running ? &make<Aggregate>(call, measure) : nullptr, Array<State>(call.memory)});
    }
}

void Inputs::choose_feed(const FeedPlan& plan) {
    constexpr double kSomeRows = 1'000;
    constexpr double kSomeRowsEach = 10;
    constexpr double kManyRows = 10'000;
    constexpr double kSmallShare = 0.1;
    const bool may_run_parallel = std::ranges::none_of(plan.measures, [](const Measure& measure) {
        return func_parallel(measure.call->aggfnoid) == PROPARALLEL_UNSAFE;
    });
    const auto count = static_cast<Id>(measured_.size());
    statement_ = &plan.plain.join->prepare(*call_, count, may_run_parallel);
    const sql::Access& joined = statement_->access();
    const Join* in_one_scan = joined.rows > std::max(kSomeRows, kSomeRowsEach * count)
                                  ? plan.plain.join->in_one_scan()
                                  : nullptr;

    // The planner prices an index scan for each node, and so would rather read all the facts.
    if (in_one_scan != nullptr && joined.rows <= kSmallShare * plan.plain.join->fact_count()) {
        const sql::Statement& indexed = in_one_scan->prepare(*call_, count, may_run_parallel);
        if (indexed.access().is_indexed_join) {
            statement_ = &indexed;
            return;
        }
    }
    if (plan.partial.has_value() && joined.rows > std::max(kManyRows, 2.0 * count)) {
        const sql::Statement& grouped = plan.partial->join->prepare(*call_, count, true);
        if (cost_of(grouped) < cost_of(*statement_)) {
            feed_ = &*plan.partial;
            statement_ = &grouped;
            return;
        }
    }
    if (in_one_scan != nullptr && joined.is_indexed_join) {
        statement_ = &in_one_scan->prepare(*call_, count, may_run_parallel);
    }
}

void Inputs::move_buckets(std::span<const Id> place_of_bucket, Id count) {
    for (auto& [aggregate, states] : running_) {
        if (aggregate == nullptr) {
            continue;
        }
        Array<State> moved(call_->memory);
        moved.reserve(count);
        extend(moved, count);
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

std::span<State> Inputs::states(int measure, Id bucket_count) {
    if (is_read_ || joined_ != nullptr) {
        extend(running_[measure].states, bucket_count);
    }
    return running_[measure].states;
}

const HeldRows& Inputs::held_rows(Id bucket_count) {
    if (held_.has_value()) {
        return *held_;
    }
    for (Id node = 0; joined_ == nullptr && !is_read_ && node < nodes_->size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        bucket_of_row_.add(node);
    }
    core::Groups& grouped = pg::make_in_core(
        [&] { return core::group_by(call_->memory, bucket_of_row_, bucket_count); });
    bucket_of_row_.free();
    if (joined_ != nullptr) {
        return held_.emplace(HeldRows{joined_, grouped.offsets, grouped.members});
    }
    for (Id& node : grouped.members) {
        CHECK_FOR_INTERRUPTS();
        node = nodes_->row(is_read_ ? measured_[node] : node);
    }
    return held_.emplace(HeldRows{&nodes_->store(), grouped.offsets, grouped.members});
}

std::span<Id> CellTable::sort_groups(pg::Memory& memory, std::span<const rows::KeyType> types) {
    Array<rows::SortColumn> by_value;
    for (const rows::KeyType& type : types) {
        by_value.add({by_value.count(), type.less, type.collation});
    }
    const auto rows = memory.take_array<Id>(values().size());
    std::iota(rows.begin(), rows.end(), 0);
    rows::RowOrder(memory, values(), by_value).sort(rows);
    const auto place = memory.take_array<Id>(rows.size());
    for (Id i = 0; i < rows.size(); ++i) {
        CHECK_FOR_INTERRUPTS();
        place[rows[i]] = i;
    }
    for (Id& group : groups_of_cells_) {
        CHECK_FOR_INTERRUPTS();
        group = place[group];
    }
    return rows;
}

}  // namespace hierarchy::measure
