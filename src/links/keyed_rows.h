// Keeps the rows that are read from a source, and turns their keys into dense integers.
#pragma once

#include "core/rows.h"
#include "links/source_queries.h"
#include "rows/dense_index.h"

namespace hierarchy::links {

struct Loaded {
    rows::RowStore* store;
    core::Rows rows;  // without periods

    // The source has rows, and none of them meets the start condition.
    bool lacks_roots = false;

    // For each row, a number that orders the keys; or nothing.
    std::span<const Id> key_order = {};

    // The rows from this one on stand for no row of the source.
    Id first_generated = kNone;
};

class KeyedRows {
public:
    KeyedRows(const pg::Call& call, const SourceQueries& queries, const Periods* periods);

    // Whether a row meets the start condition. It must come with the start column, if there is one.
    [[nodiscard]] bool starts(const TupleTableSlot* row) const {
        if (const int column = queries_->start_column(); column >= 0) {
            return !row->tts_isnull[column] && DatumGetBool(row->tts_values[column]);
        }
        std::size_t nulls = 0;
        for (const int column : queries_->parent_columns()) {
            nulls += row->tts_isnull[column] ? 1 : 0;
        }
        return nulls >= nulls_of_root_;
    }

    // Returns false for a row outside the interval asked for, which is not kept.
    bool add(const TupleTableSlot* row, bool is_start) {
        ++received_;
        if (periods_ != nullptr && !periods_->admits(row)) {
            return false;
        }
        store_.add(row);
        is_start_.add(is_start ? 1 : 0);
        has_roots_ = has_roots_ || is_start;
        return true;
    }

    // Adds every row of the source.
    void add_all();

    [[nodiscard]] bool has_roots() const { return has_roots_; }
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
    const Periods* periods_;
    rows::RowStore& store_;
    rows::KeyIndex index_;
    std::optional<rows::DenseIndex> dense_;  // in place of index_
    std::size_t nulls_of_root_;
    Array<Id> keys_;
    Array<std::uint8_t> is_start_;
    std::uint64_t received_ = 0;
    bool has_roots_ = false;
    bool lacks_roots_ = false;
};

}  // namespace hierarchy::links
