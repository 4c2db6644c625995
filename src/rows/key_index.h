// Turns keys into dense integers: a key is named by the first row that has it.
#pragma once

#include "rows/key_type.h"
#include "rows/row_store.h"

namespace hierarchy::rows {

// Whether a key with a NULL part is NULL, or only one with nothing but NULL parts.
enum class NullParts : std::uint8_t { kVoidKey, kAreValues };

class KeyIndex {
public:
    // The key of a row is its `columns`, which have the `types`.
    KeyIndex(pg::Memory& memory, const RowStore& store, std::span<const int> columns,
             std::span<const KeyType> types, NullParts null_parts = NullParts::kVoidKey);

    // Enters the rows from `first` on, and names their keys in `keys`: kNone for NULL.
    void add(Id first, std::span<Id> keys);

    // Names the keys that `rows` hold in `columns`, from row `first` on: kNone for NULL and for an
    // unknown key.
    void find(const RowStore& rows, std::span<const int> columns, Id first, std::span<Id> keys);

    // The first row that has this key, or kNone.
    Id find(const NullableDatum* key);

    // The row that has this key. If none has, the next row of the store must have it.
    Id find_or_expect(const NullableDatum* key);

    void free();

private:
    struct Slot {
        uint32 hash;
        Id row_after;  // 0 if the slot is empty
    };

    // For one key of a batch.
    struct Search {
        std::size_t place;  // no earlier slot can match
        uint32 hash;
        bool is_null;
    };

    static constexpr Id kBatch = 64;

    template <typename Body>
    void in_scratch(Body body);
    void make_room(std::size_t more);
    [[nodiscard]] std::size_t home(uint32 hash) const {
        return static_cast<std::size_t>((std::uint64_t{hash} * slots_.size()) >> 32);
    }
    [[nodiscard]] std::size_t after(std::size_t slot) const {
        return slot + 1 == slots_.size() ? 0 : slot + 1;
    }
    std::optional<uint32> hash(const NullableDatum* key);
    bool has_key(Id row, const NullableDatum* key);
    Slot& probe(uint32 hash, const NullableDatum* key, std::size_t place);
    void approach(std::span<Search> searches) const;

    template <typename Found>
    void probe_rows(const RowStore& rows, std::span<const int> columns, Id first,
                    std::span<Id> keys, Found found);

    pg::Memory* memory_;
    const RowStore* store_;
    std::span<const int> columns_;
    Array<KeyFunctions> functions_;
    NullParts null_parts_;
    bool is_hash_exact_;
    MemoryContext scratch_;  // null if the key's functions allocate nothing
    std::span<NullableDatum> batch_;
    std::span<Slot> slots_;
    std::size_t used_ = 0;
};

// Distinct values of one type, or distinct keys of several parts, numbered from 0.
class ValueSet {
public:
    ValueSet(pg::Memory& memory, const KeyType& type) : ValueSet(memory, {&type, 1}) {}
    ValueSet(pg::Memory& memory, std::span<const KeyType> types,
             NullParts null_parts = NullParts::kVoidKey);
    ValueSet(const ValueSet&) = delete;

    // kNone for NULL.
    Id add(NullableDatum value) { return add(&value); }
    Id add(const NullableDatum* key);

    // kNone for NULL, and for a key that is not there.
    Id find(const NullableDatum* key) { return index_.find(key); }

    // Valid until the next call.
    const NullableDatum* key(Id number);

    // It has a column for each part.
    [[nodiscard]] const RowStore& values() const { return values_; }
    [[nodiscard]] std::span<const int> columns() const { return columns_; }

private:
    RowStore values_;
    Array<int> columns_;
    KeyIndex index_;
    Array<NullableDatum> key_;
};

}  // namespace hierarchy::rows
