#include "rows/dense_index.h"

namespace hierarchy::rows {
namespace {

constexpr Id kFewestRows = 256;
constexpr uint64 kMostPlacesForEachRow = 4;
constexpr Id kAhead = 48;

// Calls step(row) for the rows from `first` up to `end`.
template <typename Step>
void each_row(Id first, Id end, Step step) {
    constexpr Id kBlock = 4096;
    while (first < end) {
        CHECK_FOR_INTERRUPTS();
        for (const Id stop = std::min(end, first + kBlock); first < stop; ++first) {
            step(first);
        }
    }
}

}  // namespace

// The store gives integers of all sizes with their sign extended.
std::optional<DenseIndex> DenseIndex::build(pg::Memory& memory, const RowStore& store, int column,
                                            const KeyType& type) {
    if (store.size() < kFewestRows ||
        (type.type != INT2OID && type.type != INT4OID && type.type != INT8OID)) {
        return std::nullopt;
    }
    DenseIndex index;
    index.store_ = &store;
    index.memory_ = &memory;
    index.places_ = memory.take_pages<Id>(store.size());
    int64 least = PG_INT64_MAX;
    int64 greatest = PG_INT64_MIN;
    bool has_null = false;
    Id* const places = index.places_.data();
    const Id count = store.size();
    store.each_value(column, 0, count, [&](Id row, NullableDatum key) {
        has_null = has_null || key.isnull;
        least = std::min(least, static_cast<int64>(key.value));
        greatest = std::max(greatest, static_cast<int64>(key.value));
        places[row] = static_cast<Id>(key.value);
    });
    const uint64 span = static_cast<uint64>(greatest) - static_cast<uint64>(least);
    if (has_null ||
        span >= std::min<uint64>(kMostPlacesForEachRow * store.size(), core::kMaxRows)) {
        memory.give_back(index.places_);
        return std::nullopt;
    }
    index.least_ = static_cast<uint64>(least);
    index.first_rows_ = memory.take_pages<Id>(span + 1);
    Id* const first_rows = index.first_rows_.data();
    each_row(0, static_cast<Id>(span + 1), [=](Id place) { first_rows[place] = kNone; });
    const auto offset = static_cast<Id>(least);
    Id repeats = 0;
    each_row(0, count, [&](Id row) {
        if (row + kAhead < count) {
            core::prefetch<true>(&first_rows[places[row + kAhead] - offset]);
        }
        Id& first = first_rows[places[row] -= offset];
        repeats += first == kNone ? 0 : 1;
        first = std::min(first, row);
    });
    index.is_unique_ = repeats == 0;
    return index;
}

void DenseIndex::name_keys(std::span<Id> keys) const {
    each_row(0, store_->size(),
             [&](Id row) { keys[row] = is_unique_ ? row : first_rows_[places_[row]]; });
}

void DenseIndex::find(const RowStore& rows, int column, Id first, std::span<Id> keys) const {
    const auto count = static_cast<Id>(keys.size());
    const DenseIndex index = *this;  // which no write can alias
    rows.each_value(column, first, first + count,
                    [&](Id row, NullableDatum key) { keys[row - first] = index.place_of(key); });
    each_row(0, count, [&](Id i) {
        if (i + kAhead < count && keys[i + kAhead] != kNone) {
            core::prefetch(&index.first_rows_[keys[i + kAhead]]);
        }
        keys[i] = keys[i] == kNone ? kNone : index.first_rows_[keys[i]];
    });
}

// Closes the gaps that unused values leave in the table.
core::TotalOrder DenseIndex::finish() {
    if (!is_unique_) {
        free();
        memory_->give_back(places_);
        return {};
    }
    const auto count = static_cast<Id>(places_.size());
    if (first_rows_.size() == count) {
        return {first_rows_, places_};
    }
    // The last place is used, so nothing is written past the end.
    const std::span<Id> rows = memory_->take_pages<Id>(count);
    Id used = 0;
    each_row(0, static_cast<Id>(first_rows_.size()), [&](Id place) {
        rows[used] = first_rows_[place];
        used += first_rows_[place] == kNone ? 0 : 1;
    });
    free();
    each_row(0, count, [&](Id place) { places_[rows[place]] = place; });
    return {rows, places_};
}

}  // namespace hierarchy::rows
