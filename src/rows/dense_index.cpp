#include "rows/dense_index.h"

namespace hierarchy::rows {
namespace {

constexpr Id kFewestRows = 256;
constexpr uint64 kMostPlacesForEachRow = 4;
constexpr Id kAhead = 32;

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
    index.places_ = {static_cast<Id*>(memory.take(store.size() * sizeof(Id))), store.size()};
    int64 least = PG_INT64_MAX;
    int64 greatest = PG_INT64_MIN;
    bool has_null = false;
    each_row(0, store.size(), [&](Id row) {
        const NullableDatum key = store.get(row, column);
        has_null = has_null || key.isnull;
        least = std::min(least, static_cast<int64>(key.value));
        greatest = std::max(greatest, static_cast<int64>(key.value));
        index.places_[row] = static_cast<Id>(key.value);
    });
    const uint64 span = static_cast<uint64>(greatest) - static_cast<uint64>(least);
    if (has_null ||
        span >= std::min<uint64>(kMostPlacesForEachRow * store.size(), core::kMaxRows)) {
        pfree(index.places_.data());
        return std::nullopt;
    }
    index.least_ = static_cast<uint64>(least);
    index.first_rows_ = {static_cast<Id*>(memory.take((span + 1) * sizeof(Id))), span + 1};
    each_row(0, static_cast<Id>(span + 1), [&](Id place) { index.first_rows_[place] = kNone; });
    each_row(0, store.size(), [&](Id row) { index.places_[row] -= static_cast<Id>(least); });
    each_row(0, store.size(), [&](Id row) {
        if (row + kAhead < store.size()) {
            core::prefetch<true>(&index.first_rows_[index.places_[row + kAhead]]);
        }
        Id& first = index.first_rows_[index.places_[row]];
        index.is_unique_ = index.is_unique_ && first == kNone;
        first = std::min(first, row);
    });
    return index;
}

void DenseIndex::name_keys(std::span<Id> keys) const {
    each_row(0, store_->size(),
             [&](Id row) { keys[row] = is_unique_ ? row : first_rows_[places_[row]]; });
}

void DenseIndex::find(const RowStore& rows, int column, Id first, std::span<Id> keys) const {
    const auto count = static_cast<Id>(keys.size());
    each_row(0, count, [&](Id i) { keys[i] = place_of(rows.get(first + i, column)); });
    each_row(0, count, [&](Id i) {
        if (i + kAhead < count && keys[i + kAhead] != kNone) {
            core::prefetch(&first_rows_[keys[i + kAhead]]);
        }
        keys[i] = keys[i] == kNone ? kNone : first_rows_[keys[i]];
    });
}

}  // namespace hierarchy::rows
