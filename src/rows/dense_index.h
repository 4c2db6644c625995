// Does the job of a KeyIndex for integer keys that lie close together, as those of a sequence do.
//
// A table with a place for each possible value needs no hashing, and is a quarter of the size.
#pragma once

#include "core/rows.h"
#include "rows/key_type.h"
#include "rows/row_store.h"

namespace hierarchy::rows {

class DenseIndex {
public:
    // Nothing is returned for other keys, if one is NULL, or for too few to matter.
    static std::optional<DenseIndex> build(pg::Memory& memory, const RowStore& store, int column,
                                           const KeyType& type);

    // As KeyIndex::find() does.
    void find(const RowStore& rows, int column, Id first, std::span<Id> keys) const;
    [[nodiscard]] Id find(NullableDatum key) const {
        const Id place = place_of(key);
        return place == kNone ? kNone : first_rows_[place];
    }

    // Names each row's own key.
    void name_keys(std::span<Id> keys) const;

    // For each value from the least key to the greatest, the first row that has it, or kNone.
    [[nodiscard]] std::span<const Id> rows_by_value() const { return first_rows_; }

    // Either of these ends the index. The order is that of the keys, and empty if any is repeated.
    core::TotalOrder finish();
    void free() { memory_->give_back(first_rows_); }

private:
    [[nodiscard]] Id place_of(NullableDatum key) const {
        const uint64 place = static_cast<uint64>(key.value) - least_;
        return key.isnull || place >= first_rows_.size() ? kNone : static_cast<Id>(place);
    }

    pg::Memory* memory_ = nullptr;
    const RowStore* store_ = nullptr;
    uint64 least_ = 0;
    std::span<Id> places_;
    std::span<Id> first_rows_;
    bool is_unique_ = true;
};

}  // namespace hierarchy::rows
