#include "rows/row_store.h"

extern "C" {
#include "utils/uuid.h"
}

namespace hierarchy::rows {

namespace {

// Fields with room for a short value, which is wasted on NULLs and long values. So only keys and
// the first few other columns get it.
constexpr std::uint8_t kRoomForNumber = 12;
constexpr std::uint8_t kRoomForOthers = 16;
constexpr int kMostColumnsWithRoom = 3;

template <typename T>
void store_at(char* place, T value) {
    std::memcpy(place, &value, sizeof(T));
}

// Two moves that overlap cost less than a call of memcpy(), or the loop that a compiler makes of
// it.
inline char* copy_few(char* to, const char* from, std::size_t size) {
    const auto both_ends = [&](auto piece) {
        std::memcpy(to, from, sizeof(piece));
        std::memcpy(to + size - sizeof(piece), from + size - sizeof(piece), sizeof(piece));
        return to;
    };
    if (size < sizeof(uint32) || size > 2 * sizeof(uint64)) {
        return static_cast<char*>(std::memmove(to, from, size));
    }
    return size < sizeof(uint64) ? both_ends(uint32{}) : both_ends(uint64{});
}

bool has_short_header(const char* value) {
    return VARATT_IS_SHORT(value) && !VARATT_IS_EXTERNAL(value);
}

}  // namespace

RowStore::RowStore(pg::Memory& memory, const sql::SelectList& list)
    : arena_(memory), chunks_(memory) {
    int with_room = 0;
    for (int i = 0; i < list.count(); ++i) {
        const Oid type = list.expressions()[i].type;
        Field column{nulls_offset_, 0, sizeof(Datum), Form::kWord, false, list.is_key(i)};
        char alignment = 0;
        get_typlenbyvalalign(type, &column.length, &column.is_by_value, &alignment);
        if (column.is_by_value) {
            column.width = column.length;
            column.form = column.length == sizeof(int32)   ? Form::kInt32
                          : column.length == sizeof(int64) ? Form::kWord
                          : column.length == sizeof(int16) ? Form::kInt16
                                                           : Form::kChar;
        } else if (column.length == UUID_LEN && alignment == TYPALIGN_CHAR) {
            column.width = UUID_LEN;
            column.form = Form::kUuid;
        } else {
            pointers_.add(i);
            if (column.length == -1 && (column.is_key || with_room++ < kMostColumnsWithRoom)) {
                column.width = type == NUMERICOID ? kRoomForNumber : kRoomForOthers;
                column.form = Form::kShortOrPointer;
            }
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

Datum RowStore::keep_outside(Field& field, Datum value) {
    field.points_outside = true;
    if (field.is_borrowed) {
        return value;
    }
    if (const char* bytes = DatumGetPointer(value); field.length == -1 && has_short_header(bytes)) {
        const std::size_t size = VARSIZE_SHORT(bytes);
        return PointerGetDatum(copy_few(arena_.take(size, 1), bytes, size));
    }
    auto* original = reinterpret_cast<varlena*>(DatumGetPointer(value));
    varlena* plain =
        field.is_key && field.length == -1 ? pg_detoast_datum_packed(original) : original;
    const Datum kept = arena_.copy(PointerGetDatum(plain), field.length);
    if (plain != original) {
        pfree(plain);
    }
    return kept;
}

pg_attribute_always_inline void RowStore::put(char* place, Field& field, Datum value) {
    if (field.form == Form::kInt32) {
        store_at(place, DatumGetInt32(value));
    } else if (field.form == Form::kShortOrPointer) {
        const char* bytes = DatumGetPointer(value);
        if (has_short_header(bytes) && VARSIZE_SHORT(bytes) <= field.width) {
            copy_few(place, bytes, VARSIZE_SHORT(bytes));
        } else {
            *place = 0;
            store_at(place + field.width - sizeof(Datum), keep_outside(field, value));
        }
    } else if (field.form == Form::kWord) {
        store_at(place, static_cast<int64>(field.is_by_value ? value : keep_outside(field, value)));
    } else if (field.form == Form::kUuid) {
        std::memcpy(place, DatumGetPointer(value), UUID_LEN);
    } else if (field.form == Form::kInt16) {
        store_at(place, DatumGetInt16(value));
    } else {
        store_at(place, DatumGetChar(value));
    }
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
    Field* const fields = columns_.data();
    const int count = columns_.count();
    for (int i = 0; i < count; ++i) {
        Field& field = fields[i];
        if (field.null_mask == 1) {
            place[field.null_offset] = 0;
        }
        if (const NullableDatum given = get(i); given.isnull) {
            place[field.null_offset] |= static_cast<char>(field.null_mask);
        } else {
            put(place + field.offset, field, given.value);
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
