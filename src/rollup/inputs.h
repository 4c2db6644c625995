// Collects the rows that are measured into buckets: as running states where a measure can combine
// them, and else as held rows.
#pragma once

#include "rollup/roll_up.h"
#include "rollup/subtree_plan.h"

namespace hierarchy::rollup {

class Inputs {
public:
    // With a join, this picks the feed that the planner expects to cost less.
    Inputs(const pg::Call& call, const SubtreePlan& plan, const measure::Selection& selection);

    [[nodiscard]] const Feed& feed() const { return *feed_; }

    // Reads the rows. `bucket_of(node, get)` is given a row's node, or kNone, and a way to get its
    // columns. Buckets are numbered from 0.
    template <typename BucketOf>
    void read(BucketOf bucket_of) {
        if (feed_->join != nullptr) {
            feed_->join->run(
                *call_, *statement_, *nodes_, measured_, [&](TupleTableSlot* row, Id node) {
                    const auto get = [&](int column) {
                        return NullableDatum{row->tts_values[column], row->tts_isnull[column]};
                    };
                    take(bucket_of(node, get), get);
                    if (holds_rows_) {
                        joined_->add(row);
                    }
                });
            return;
        }
        for (const Id node : measured_) {
            const auto get = [&](int column) { return nodes_->get(node, column); };
            take(bucket_of(node, get), get);
        }
    }

    // Moves each bucket to a new number, below `count`.
    void move_buckets(std::span<const Id> place_of_bucket, Id count);

    // One for each measure. Without a join, read() may be left out: each node is then a bucket.
    Array<RollUp*> roll_up(const Buckets& buckets);

private:
    struct Running {
        measure::Aggregate* aggregate;  // null for a measure that cannot combine
        Array<measure::State> states;
    };

    template <typename Get>
    void take(Id bucket, Get get) {
        call_->memory.step();
        is_read_ = true;
        for (auto& [aggregate, states] : running_) {
            if (aggregate != nullptr) {
                extend(states, bucket + 1);
                states[bucket] = states[bucket].exists ? states[bucket] : aggregate->start();
                aggregate->advance(states[bucket], get);
            }
        }
        if (holds_rows_) {
            bucket_of_row_.add(bucket);
        }
    }

    static void extend(Array<measure::State>& states, Id count) {
        while (states.size() < count) {
            CHECK_FOR_INTERRUPTS();
            states.add({});
        }
    }

    void choose_feed(const SubtreePlan& plan);
    HeldRows hold(Id bucket_count);

    const pg::Call* call_;
    const input::Nodes* nodes_;
    Array<Id> measured_;  // for read(): the nodes whose rows count in any result
    const Feed* feed_;
    const sql::Statement* statement_ = nullptr;
    Array<Running> running_;
    bool is_read_ = false;
    bool holds_rows_ = false;
    rows::RowStore* joined_ = nullptr;
    Array<Id> bucket_of_row_;
};

}  // namespace hierarchy::rollup
