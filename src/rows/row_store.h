// The rows that were read, as records of one size, so that fetching a row costs one cache miss.
//
// A value of variable length lies in its field if it has a short header and fits. Otherwise the
// field begins with a zero byte, which no short header is, and ends in a pointer.
#pragma once

#include "sql/expression.h"

namespace hierarchy::rows {

inline constexpr NullableDatum kNull{0, true};

inline NullableDatum bigint(int64 value) {
    return {Int64GetDatum(value), false};
}

inline NullableDatum integer(int32 value) {
    return {Int32GetDatum(value), false};
}

inline NullableDatum boolean(bool value) {
    return {BoolGetDatum(value), false};
}

// A column of a row that a statement gives. One that is not there, at -1, is NULL.
inline NullableDatum field(const TupleTableSlot* row, int column) {
    return column < 0 ? kNull : NullableDatum{row->tts_values[column], row->tts_isnull[column]};
}

inline bool is_true(const TupleTableSlot* row, int column) {
    return column >= 0 && !row->tts_isnull[column] && DatumGetBool(row->tts_values[column]);
}

class RowStore {
public:
    // What a field holds.
    enum class Form : std::uint8_t { kInt32, kShortOrPointer, kWord, kUuid, kInt16, kChar };

    // Where a column lies in each record.
    struct Field {
        std::uint32_t offset;
        int16 length;        // of the type
        std::uint8_t width;  // in the record
        Form form;
        bool is_by_value;
        bool is_key;
        bool is_borrowed = false;
        bool points_outside = false;  // in any row so far
        std::uint8_t null_mask = 0;
        std::uint32_t null_offset = 0;
    };

    // The store does not refer to `list` afterwards.
    RowStore(pg::Memory& memory, const sql::SelectList& list);

    // The same rows, with only these columns of theirs. No row may be added to either store.
    RowStore(const RowStore& rows, std::span<const int> columns);

    // The column's values outlast the store, so they are not copied.
    void borrow(int column) { columns_[column].is_borrowed = true; }

    // Copies the first columns of a row, and returns its number.
    Id add(const Datum* values, const bool* nulls);
    Id add(const NullableDatum* values);
    Id add(const TupleTableSlot* slot) { return add(slot->tts_values, slot->tts_isnull); }

    [[nodiscard]] Id size() const { return size_; }
    [[nodiscard]] int column_count() const { return columns_.count(); }
    [[nodiscard]] int16 type_length(int column) const { return columns_[column].length; }
    [[nodiscard]] bool is_by_value(int column) const { return columns_[column].is_by_value; }

    // Whether the column's values are sure not to be toasted.
    [[nodiscard]] bool is_plain(int column) const {
        return columns_[column].is_key || columns_[column].length != -1;
    }

    [[nodiscard]] const char* record(Id row) const {
        return chunks_[row / kChunkRows] + std::size_t{row % kChunkRows} * record_size_;
    }

    [[nodiscard]] NullableDatum get(Id row, int column) const { return get(record(row), column); }

    [[nodiscard]] NullableDatum get(const char* record, int column) const {
        return get(record, columns_[column]);
    }

    // A loop that keeps a copy of the field need not look it up for each row.
    [[nodiscard]] const Field& field(int column) const { return columns_[column]; }
    static NullableDatum get(const char* record, const Field& field) {
        if ((record[field.null_offset] & field.null_mask) != 0) {
            return kNull;
        }
        const char* place = record + field.offset;
        if (field.form == Form::kInt32) {
            return {Int32GetDatum(load<int32>(place)), false};
        }
        if (field.form == Form::kShortOrPointer) {
            const auto pointer = load<Datum>(place + field.width - sizeof(Datum));
            return {*place != 0 ? PointerGetDatum(place) : pointer, false};
        }
        if (field.form == Form::kWord) {
            return {static_cast<Datum>(load<int64>(place)), false};
        }
        if (field.form == Form::kUuid) {
            return {PointerGetDatum(place), false};
        }
        return {
            field.form == Form::kChar ? CharGetDatum(*place) : Int16GetDatum(load<int16>(place)),
            false};
    }

    // Calls step(row, value) for a column of the rows from `first` up to `end`. Can be cancelled.
    template <typename Step>
    void each_value(int column, Id first, Id end, Step step) const {
        const Field field = columns_[column];
        const std::size_t stride = record_size_;
        while (first < end) {
            CHECK_FOR_INTERRUPTS();
            const Id stop = std::min(end, first - first % kChunkRows + kChunkRows);
            for (const char* place = record(first); first < stop; ++first, place += stride) {
                core::prefetch(place + kStreamAhead);
                step(first, get(place, field));
            }
        }
    }

    void prefetch(Id row) const {
        core::prefetch(record(row));
        core::prefetch(record(row) + record_size_ - 1);
    }

    // For a row that has been prefetched: what one of its columns, or all of them, point to.
    void prefetch_value(Id row, int column) const {
        if (columns_[column].points_outside) {
            core::prefetch(DatumGetPointer(get(row, column).value));
        }
    }

    // For each step of a loop over `count` rows in any order. Prefetches come in bursts, because
    // one that misses the TLB stalls the processor, and only those close together overlap.
    template <typename RowAt>
    void prefetch_ahead(std::size_t index, std::size_t count, RowAt row_at,
                        std::span<const int> columns) const {
        if (index % kBurst != 0 || index + 3 * kBurst > count) {
            return;
        }
        for (std::size_t i = index; i < index + kBurst; ++i) {
            prefetch(row_at(i + 2 * kBurst));
        }
        for (const int column : columns) {
            for (std::size_t i = index; columns_[column].points_outside && i < index + kBurst;
                 ++i) {
                prefetch_value(row_at(i + kBurst), column);
            }
        }
    }

    // The columns whose values may lie outside the record.
    [[nodiscard]] std::span<const int> pointers() const { return pointers_; }

private:
    static constexpr std::size_t kBurst = 32;
    static constexpr Id kChunkRows = 128;
    static constexpr std::size_t kStreamAhead = 2048;

    template <typename T>
    static T load(const char* place) {
        T value;
        std::memcpy(&value, place, sizeof(T));
        return value;
    }

    void put(char* place, Field& field, Datum value);
    Datum keep_outside(Field& field, Datum value);
    template <typename Get>
    Id add_record(Get get);

    pg::Arena arena_;
    Array<Field> columns_;
    Array<int> pointers_;
    Array<char*> chunks_;
    std::uint32_t nulls_offset_ = 0;
    std::uint32_t record_size_ = 0;
    Id size_ = 0;
};

}  // namespace hierarchy::rows
