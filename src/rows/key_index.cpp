// Open addressing with linear probing. Rows are taken in batches, and each step is prefetched for
// the whole batch, so that the cache misses overlap.
#include "rows/key_index.h"

namespace hierarchy::rows {
namespace {

sql::SelectList columns_of(std::span<const KeyType> types) {
    sql::SelectList list;
    for (const KeyType& type : types) {
        list.add_key(sql::Expression{nullptr, type.type}.distinct());
    }
    return list;
}

Array<int> first_columns(std::size_t count) {
    Array<int> columns;
    columns.resize(count);
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
}

}  // namespace

KeyIndex::KeyIndex(pg::Memory& memory, const RowStore& store, std::span<const int> columns,
                   std::span<const KeyType> types, NullParts null_parts)
    : memory_(&memory),
      store_(&store),
      columns_(columns),
      null_parts_(null_parts),
      scratch_(nullptr) {
    for (const KeyType& type : types) {
        functions_.add(KeyFunctions(memory, type));
    }
    is_hash_exact_ = types.size() == 1 && functions_[0].is_hash_exact();
    if (!std::ranges::all_of(functions_, &KeyFunctions::is_word)) {
        scratch_ = memory.make_context();
    }
    make_room(1);
}

template <typename Body>
void KeyIndex::in_scratch(Body body) {
    if (scratch_ == nullptr) {
        body();
    } else {
        pg::in_context(scratch_, body);
        MemoryContextReset(scratch_);
    }
}

void KeyIndex::make_room(std::size_t more) {
    const std::size_t needed = used_ + more;
    if (needed + needed / 2 < slots_.size()) {
        return;
    }
    const std::span<Slot> old = slots_;
    slots_ = memory_->take_pages<Slot>(std::max({2 * needed, 2 * old.size(), std::size_t{64}}));
    pg::Memory::clear(slots_.data(), slots_.size_bytes());
    for (const Slot& slot : old) {
        CHECK_FOR_INTERRUPTS();
        if (slot.row_after != 0) {
            std::size_t place = home(slot.hash);
            while (slots_[place].row_after != 0) {
                place = after(place);
            }
            slots_[place] = slot;
        }
    }
    if (!old.empty()) {
        memory_->give_back(old);
    }
}

void KeyIndex::free() {
    memory_->give_back(std::exchange(slots_, {}));
}

inline std::optional<uint32> KeyIndex::hash(const NullableDatum* key) {
    if (columns_.size() == 1) {
        return key->isnull ? std::nullopt : std::optional(functions_[0].hash(key->value));
    }
    uint32 combined = 0;
    std::size_t null_count = 0;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        null_count += key[i].isnull ? 1 : 0;
        combined =
            murmurhash32(combined + 1) ^ (key[i].isnull ? 0 : functions_[i].hash(key[i].value));
    }
    const bool is_null = null_count >= (null_parts_ == NullParts::kVoidKey ? 1 : columns_.size());
    return is_null ? std::nullopt : std::optional(combined);
}

inline bool KeyIndex::has_key(Id row, const NullableDatum* key) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        const NullableDatum part = store_->get(row, columns_[i]);
        if (part.isnull != key[i].isnull ||
            (!part.isnull && !functions_[i].equal(part.value, key[i].value))) {
            return false;
        }
    }
    return true;
}

inline KeyIndex::Slot& KeyIndex::probe(uint32 hash, const NullableDatum* key, std::size_t place) {
    for (;; place = after(place)) {
        Slot& slot = slots_[place];
        if (slot.row_after == 0 ||
            (slot.hash == hash && (is_hash_exact_ || has_key(slot.row_after - 1, key)))) {
            return slot;
        }
        CHECK_FOR_INTERRUPTS();
    }
}

// Moves each search on to a slot that is empty or has its hash, and prefetches that slot's key.
void KeyIndex::approach(std::span<Search> searches) const {
    const Slot* const slots = slots_.data();
    std::array<Id, kBatch> rows{};
    std::size_t count = 0;
    for (Search& search : searches) {
        std::size_t place = search.place;
        while (slots[place].row_after != 0 && slots[place].hash != search.hash) {
            place = after(place);
        }
        search.place = place;
        rows[count] = slots[place].row_after - 1;
        count += slots[place].row_after != 0 ? 1 : 0;
    }
    for (std::size_t i = 0; i < count; ++i) {
        store_->prefetch(rows[i]);
    }
    for (std::size_t i = 0; i < count; ++i) {
        store_->prefetch_value(rows[i], columns_[0]);
    }
}

template <typename Found>
void KeyIndex::probe_rows(const RowStore& rows, std::span<const int> columns, Id first,
                          std::span<Id> keys, Found found) {
    const std::size_t width = columns.size();
    if (batch_.empty()) {
        batch_ = memory_->take_array<NullableDatum>(kBatch * width);
    }
    std::array<Search, kBatch> searches{};
    for (Id done = 0; done < keys.size(); done += kBatch) {
        CHECK_FOR_INTERRUPTS();
        const Id count = std::min<Id>(kBatch, keys.size() - done);
        in_scratch([&] {
            for (Id i = 0; i < count; ++i) {
                for (std::size_t part = 0; part < width; ++part) {
                    batch_[i * width + part] = rows.get(first + done + i, columns[part]);
                }
                const std::optional<uint32> hashed = hash(&batch_[i * width]);
                searches[i] = {home(hashed.value_or(0)), hashed.value_or(0), !hashed.has_value()};
            }
            for (Id i = 0; i < count; ++i) {
                core::prefetch(&slots_[searches[i].place]);
            }
            if (!is_hash_exact_) {
                approach(std::span(searches).first(count));
            }
            for (Id i = 0; i < count; ++i) {
                const auto [place, hashed, is_null] = searches[i];
                keys[done + i] = is_null ? kNone
                                         : found(probe(hashed, &batch_[i * width], place), hashed,
                                                 first + done + i);
            }
        });
    }
}

void KeyIndex::add(Id first, std::span<Id> keys) {
    make_room(keys.size());
    probe_rows(*store_, columns_, first, keys, [&](Slot& slot, uint32 hash, Id row) {
        if (slot.row_after == 0) {
            slot = {hash, row + 1};
            ++used_;
        }
        return slot.row_after - 1;
    });
}

void KeyIndex::find(const RowStore& rows, std::span<const int> columns, Id first,
                    std::span<Id> keys) {
    static_assert(Id{0} - 1 == kNone);
    probe_rows(rows, columns, first, keys,
               [](Slot& slot, uint32, Id) { return slot.row_after - 1; });
}

Id KeyIndex::find(const NullableDatum* key) {
    Id row = kNone;
    in_scratch([&] {
        if (const auto hashed = hash(key)) {
            row = probe(*hashed, key, home(*hashed)).row_after - 1;
        }
    });
    return row;
}

Id KeyIndex::find_or_expect(const NullableDatum* key) {
    make_room(1);
    Id row = kNone;
    in_scratch([&] {
        if (const auto hashed = hash(key)) {
            Slot& slot = probe(*hashed, key, home(*hashed));
            if (slot.row_after == 0) {
                slot = {*hashed, store_->size() + 1};
                ++used_;
            }
            row = slot.row_after - 1;
        }
    });
    return row;
}

ValueSet::ValueSet(pg::Memory& memory, std::span<const KeyType> types, NullParts null_parts)
    : values_(memory, columns_of(types)),
      columns_(first_columns(types.size())),
      index_(memory, values_, columns_, types, null_parts) {
    key_.resize(types.size());
}

Id ValueSet::add(const NullableDatum* key) {
    const Id number = index_.find_or_expect(key);
    return number == values_.size() ? values_.add(key) : number;
}

const NullableDatum* ValueSet::key(Id number) {
    for (const int column : columns_) {
        key_[column] = values_.get(number, column);
    }
    return key_.data();
}

}  // namespace hierarchy::rows
