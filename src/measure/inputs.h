// Collects the rows that are measured into buckets: as running states where a measure can combine
// them, and else as held rows.
#pragma once

#include "core/group_forest.h"
#include "measure/aggregate.h"
#include "measure/feed_plan.h"
#include "rows/key_index.h"

namespace hierarchy::measure {

// Bucket b has the rows[offsets[b], offsets[b + 1]) of the store.
struct HeldRows {
    const rows::RowStore* store;
    std::span<const Id> offsets;
    std::span<const Id> rows;
};

class Inputs {
public:
    // Only the rows of the `measured` nodes are read. With a join, this picks the feed that the
    // planner expects to cost less.
    Inputs(const pg::Call& call, const FeedPlan& plan, const input::Nodes& nodes,
           std::span<const Id> measured);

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

    // Null for a measure that cannot combine. Its rows are held, and those of the others are not.
    [[nodiscard]] Aggregate* aggregate(int measure) const { return running_[measure].aggregate; }

    // Without a join, read() may be left out. Each node is then a bucket, and there are no states.
    std::span<State> states(int measure, Id bucket_count);
    const HeldRows& held_rows(Id bucket_count);

private:
    struct Running {
        Aggregate* aggregate;
        Array<State> states;
    };

    template <typename Get>
    void take(Id bucket, Get get) {
        call_->memory.step();
        is_read_ = true;
        for (auto& [aggregate, states] : running_) {
            if (aggregate != nullptr) {
                extend(states, bucket + 1);
                if (!states[bucket].exists) {
                    states[bucket] = aggregate->start();
                }
                aggregate->advance(states[bucket], get);
            }
        }
        if (holds_rows_) {
            bucket_of_row_.add(bucket);
        }
    }

    static void extend(Array<State>& states, Id count) {
        while (states.size() < count) {
            CHECK_FOR_INTERRUPTS();
            states.add({});
        }
    }

    void choose_feed(const FeedPlan& plan);

    const pg::Call* call_;
    const input::Nodes* nodes_;
    std::span<const Id> measured_;
    const Feed* feed_;
    const sql::Statement* statement_ = nullptr;
    Array<Running> running_;
    bool is_read_ = false;
    bool holds_rows_ = false;
    rows::RowStore* joined_ = nullptr;
    Array<Id> bucket_of_row_;
    std::optional<HeldRows> held_;
};

// Numbers the groups, and the pairs of a node and a group, as they occur.
class CellTable {
public:
    CellTable(pg::Memory& memory, const FeedPlan& plan, const Feed& feed)
        : columns_(feed.group_columns),
          groups_(memory, plan.group_types, rows::NullParts::kAreValues),
          pairs_(memory, rows::KeyType::of(INT8OID, InvalidOid, "group_by")),
          nodes_(memory),
          groups_of_cells_(memory) {
        key_.resize(plan.group_types.size());
        key_.back() = rows::boolean(true);
    }

    template <typename Get>
    Id cell_of(Id node, Get get) {
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            key_[i] = get(columns_[i]);
        }
        const Id group = groups_.add(key_.data());
        const Id cell = pairs_.add(rows::bigint(static_cast<int64>(uint64{group} << 32 | node)));
        if (cell == nodes_.size()) {
            nodes_.add(node);
            groups_of_cells_.add(group);
        }
        return cell;
    }

    [[nodiscard]] const rows::RowStore& values() const { return groups_.values(); }

    // Renumbers the groups in their order. Returns each one's row among the values.
    std::span<Id> sort_groups(pg::Memory& memory, std::span<const rows::KeyType> types);

    [[nodiscard]] core::Cells cells() const { return {nodes_, groups_of_cells_, values().size()}; }

private:
    std::span<const int> columns_;
    rows::ValueSet groups_;
    rows::ValueSet pairs_;
    Array<NullableDatum> key_;
    Array<Id> nodes_;
    Array<Id> groups_of_cells_;
};

}  // namespace hierarchy::measure
