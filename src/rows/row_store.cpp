#include "rows/row_store.h"

extern "C" {
#include "utils/uuid.h"
}

namespace hierarchy::rows {

namespace {

// Two moves that overlap cost less than a call of memcpy(), or the loop that a compiler makes of
// it.
char* copy_few(char* to, const char* from, std::size_t size) {
    const auto both_ends = [&](auto piece) {
        std::memcpy(to, from, sizeof(piece));
        std::memcpy(to + size - sizeof(piece), from + size - sizeof(piece), sizeof(piece));
        return to;
    };
    return size < sizeof(uint32) || size > 2 * sizeof(uint64)
               ? static_cast<char*>(std::memmove(to, from, size))
           : size < sizeof(uint64) ? both_ends(uint32{})
                                   : both_ends(uint64{});
}

}  // namespace

RowStore::RowStore(pg::Memory& memory, const sql::SelectList& list)
    : arena_(memory), chunks_(memory) {
    for (int i = 0; i < list.count(); ++i) {
        Field column{nulls_offset_, 0, sizeof(Datum), false, list.is_key(i)};
        char alignment = 0;
        get_typlenbyvalalign(list.expressions()[i].type, &column.length, &column.is_by_value,
                             &alignment);
        if (column.is_by_value || (column.length == UUID_LEN && alignment == TYPALIGN_CHAR)) {
            column.width = column.length;
        } else {
            pointers_.add(i);
        }
        nulls_offset_ += column.width;
        columns_.add(column);
    }
    for (int i = 0; i < list.count(); ++i) {
        columns_[i].null_offset = nulls_offset_ + i / 8;
        columns_[i].null_mask = 1U << (i % 8);
    }
    record_size_ = nulls_offset_ + list.count() / 8 + 1;
}

RowStore::RowStore(const RowStore& rows, std::span<const int> columns) : RowStore(rows) {
    columns_ = {};
    pointers_ = {};
    for (const int column : columns) {
        if (std::ranges::count(rows.pointers_, column) > 0) {
            pointers_.add(columns_.count());
        }
        columns_.add(rows.columns_[column]);
    }
}

inline Datum RowStore::copy(const Field& column, Datum value) {
    const auto* original = reinterpret_cast<const varlena*>(DatumGetPointer(value));
    if (column.length != -1 || !VARATT_IS_SHORT(original) || VARATT_IS_EXTERNAL(original)) {
        return copy_other(column, value);
    }
    const std::size_t size = VARSIZE_SHORT(original);
    return PointerGetDatum(copy_few(arena_.take(size, 1), DatumGetPointer(value), size));
}

Datum RowStore::copy_other(const Field& column, Datum value) {
    auto* original = reinterpret_cast<varlena*>(DatumGetPointer(value));
    varlena* plain =
        column.is_key && column.length == -1 ? pg_detoast_datum_packed(original) : original;
    const Datum kept = arena_.copy(PointerGetDatum(plain), column.length);
    if (plain != original) {
        pfree(plain);
    }
    return kept;
}

template <typename Get>
Id RowStore::add_record(Get get) {
    if (size_ % kChunkRows == 0) {
        if (size_ + kChunkRows > core::kMaxRows) {
            ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                    errmsg("cannot hold more than %u rows", size_));
        }
        chunks_.add(arena_.take(std::size_t{kChunkRows} * record_size_, 1));
    }
    auto* place = const_cast<char*>(record(size_));
    char* null_bits = place + nulls_offset_;
    const int count = columns_.count();
    for (int i = 0; i < count; ++i) {
        const Field& column = columns_[i];
        char* field = place + column.offset;
        if (i % 8 == 0) {
            null_bits[i / 8] = 0;
        }
        const NullableDatum given = get(i);
        if (given.isnull) {
            null_bits[i / 8] |= static_cast<char>(1 << (i % 8));
        } else if (column.width == UUID_LEN) {
            std::memcpy(field, DatumGetPointer(given.value), UUID_LEN);
        } else {
            const Datum value =
                column.is_by_value || column.is_borrowed ? given.value : copy(column, given.value);
            const auto put = [&](auto narrowed) {
                std::memcpy(field, &narrowed, sizeof(narrowed));
            };
            column.width == sizeof(int32)   ? put(DatumGetInt32(value))
            : column.width == sizeof(int64) ? put(static_cast<int64>(value))
            : column.width == sizeof(int16) ? put(DatumGetInt16(value))
                                            : put(DatumGetChar(value));
        }
    }
    return size_++;
}

Id RowStore::add(const Datum* values, const bool* nulls) {
    return add_record([&](int i) { return NullableDatum{values[i], nulls[i]}; });
}

Id RowStore::add(const NullableDatum* values) {
    return add_record([&](int i) { return values[i]; });
}

}  // namespace hierarchy::rows
