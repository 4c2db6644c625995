#include "rollup/buckets.h"

namespace hierarchy::rollup {

BucketInputs::BucketInputs(const pg::Call& call, measure::Inputs& inputs, int index,
                           const input::Nodes& nodes, Id bucket_count)
    : measure(inputs.feed().measures[index]),
      nodes(nodes),
      aggregate(inputs.aggregate(index)),
      call_(call),
      rows_(call.memory) {
    if (aggregate != nullptr) {
        states = inputs.states(index, bucket_count);
        return;
    }
    held = inputs.held_rows(bucket_count);
    if (!measure.counts_distinct()) {
        recomputed = &make<measure::Recomputed>(call, measure, *held.store);
        return;
    }
    values = call.memory.take_array<Id>(held.rows.size());
    const std::span<Id> by_row = measure::number_values(call.memory, measure, *held.store);
    for (std::size_t place = 0; place < values.size(); ++place) {
        CHECK_FOR_INTERRUPTS();
        values[place] = by_row[held.rows[place]];
    }
    pfree(by_row.data());
    is_seen_ = call.memory.take_array<bool>(held.store->size());
}

void BucketInputs::add_to(measure::Aggregate& owner, measure::State& state, Id bucket) const {
    if (states.empty()) {
        if (bucket < nodes.size()) {
            owner.advance(state, nodes.store(), nodes.row(bucket));
        }
    } else if (states[bucket].exists) {
        owner.merge(state, states[bucket]);
    }
}

// The total is a state of a second Aggregate, which can then be cleared. That is not open to a
// user's aggregate, as merging may make the bucket's state anew beside the total.
NullableDatum BucketInputs::merge(std::span<const Id> buckets) {
    if (merger_ == nullptr) {
        merger_ = aggregate;
        if (measure.is_built_in() || states.empty()) {
            pg::in_context(call_.memory.context(),
                           [&] { merger_ = &make<measure::Aggregate>(call_, measure); });
        }
    }
    measure::State total = merger_->start();
    for (const Id bucket : buckets) {
        call_.memory.step();
        add_to(*merger_, total, bucket);
    }
    const NullableDatum result = merger_->keep(merger_->finish(total, false));
    if (merger_ != aggregate) {
        merger_->clear();
    }
    return result;
}

template <typename Visit>
void BucketInputs::each_place(std::span<const Id> buckets, Visit visit) const {
    for (const Id bucket : buckets) {
        CHECK_FOR_INTERRUPTS();
        for (Id place = held.offsets[bucket]; place < held.offsets[bucket + 1]; ++place) {
            CHECK_FOR_INTERRUPTS();
            visit(place);
        }
    }
}

// The second pass takes the marks away again.
NullableDatum BucketInputs::count_distinct(std::span<const Id> buckets) {
    int64 count = 0;
    for (const bool mark : {true, false}) {
        each_place(buckets, [&](Id place) {
            const Id value = values[place];
            if (value != kNone && !std::exchange(is_seen_[value], mark) && mark) {
                ++count;
            }
        });
    }
    return rows::bigint(count);
}

NullableDatum BucketInputs::over(std::span<const Id> buckets) {
    if (aggregate != nullptr) {
        return merge(buckets);
    }
    if (recomputed == nullptr) {
        return count_distinct(buckets);
    }
    rows_.clear();
    each_place(buckets, [&](Id place) { rows_.add(held.rows[place]); });
    return recomputed->over(rows_);
}

}  // namespace hierarchy::rollup
