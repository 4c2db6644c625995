// Reads a source's rows, keeps them, and turns their keys into dense integers.
#pragma once

#include "core/rows.h"
#include "links/source_queries.h"
#include "rows/dense_index.h"

namespace hierarchy::links {

struct Loaded {
    [[nodiscard]] const Definition& definition() const { return queries->definition(); }

    // One part of a row's key or parent key.
    [[nodiscard]] NullableDatum key_part(Id row, int part = 0) const {
        return store->get(row, queries->node_columns()[part]);
    }
    [[nodiscard]] NullableDatum parent_part(Id row, int part = 0) const {
        return store->get(row, queries->parent_columns()[part]);
    }

    // The whole of either, for a message.
    [[nodiscard]] const char* show_key(Id row) const;
    [[nodiscard]] const char* show_parent(Id row) const;

    const SourceQueries* queries;
    Periods* periods;  // null without a period
    rows::RowStore* store;
    core::Rows rows;  // without periods

    // The source has rows, and none of them meets the start condition.
    bool lacks_roots = false;

    // The rows by their keys, or nothing.
    core::TotalOrder key_order = {};

    // The rows from this one on stand for no row of the source.
    Id first_generated = kNone;
};

Loaded load_whole(const pg::Call& call, const SourceQueries& queries, Periods* periods = nullptr);

// For the generator. It may go level by level, and leave out rows that the request cannot reach.
Loaded load(const pg::Call& call, const SourceQueries& queries, const Request& request);

class KeyedRows {
public:
    KeyedRows(const pg::Call& call, const SourceQueries& queries, Periods* periods = nullptr);

    // False for a row outside the interval asked for.
    [[nodiscard]] bool admits(const TupleTableSlot* row) const {
        return periods_ == nullptr || periods_->admits(row);
    }

    // Keeps the row if it is admitted, and returns whether it is.
    bool add(const TupleTableSlot* row, bool is_start) {
        ++received_;
        if (!admits(row)) {
            return false;
        }
        store_.add(row);
        is_start_.add(is_start ? 1 : 0);
        return true;
    }

    // Adds every row of the source.
    void add_all();

    [[nodiscard]] bool has_roots() const { return std::ranges::count(is_start_, 1) > 0; }
    [[nodiscard]] rows::RowStore& store() { return store_; }
    [[nodiscard]] Id size() const { return store_.size(); }
    [[nodiscard]] std::uint64_t received() const { return received_; }

    // The first row with a key, or kNone. No row may be added after this.
    Id find(const NullableDatum* key);

    // The rows before `first_child` were read only as roots, so they get no parent.
    Loaded finish(Id first_child = 0);

private:
    void name_keys();

    const pg::Call* call_;
    const SourceQueries* queries_;
    Periods* periods_;
    rows::RowStore& store_;
    rows::KeyIndex index_;
    std::optional<rows::DenseIndex> dense_;  // in place of index_
    std::span<Id> keys_;
    Array<std::uint8_t> is_start_;
    std::uint64_t received_ = 0;
    bool lacks_roots_ = false;
};

}  // namespace hierarchy::links
