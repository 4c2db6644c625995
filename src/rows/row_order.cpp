#include "rows/row_order.h"

using hierarchy::rows::RowOrder;

// The server's quicksort stays within bounds whatever a user's comparator says; std::sort does not.
#define ST_SORT sort_row_items
#define ST_ELEMENT_TYPE RowOrder::Item
#define ST_COMPARE(a, b, order) (order)->compare(*(a), *(b))
#define ST_COMPARE_ARG_TYPE RowOrder
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

namespace hierarchy::rows {
namespace {

// Smaller groups are not worth abbreviating their keys.
constexpr std::size_t kLargeGroup = 64;

template <typename T>
int three_way(T a, T b) {
    return static_cast<int>(a > b) - static_cast<int>(a < b);
}

int compare_bytes(Datum a, Datum b, int16 length) {
    const auto bytes_of = [&](Datum value) -> std::span<const char> {
        if (length != -1) {
            return {DatumGetPointer(value), datumGetSize(value, false, length)};
        }
        const varlena* plain = PG_DETOAST_DATUM_PACKED(value);
        return {VARDATA_ANY(plain), VARSIZE_ANY_EXHDR(plain)};
    };
    const auto first = bytes_of(a);
    const auto second = bytes_of(b);
    const int result =
        std::memcmp(first.data(), second.data(), std::min(first.size(), second.size()));
    return result != 0 ? result : three_way(first.size(), second.size());
}

}  // namespace

RowOrder::RowOrder(pg::Memory& memory, const RowStore& store, std::span<const SortColumn> columns)
    : store_(&store),
      columns_(columns),
      context_(CurrentMemoryContext),
      scratch_(memory.make_context()),
      items_(memory) {
    for (const SortColumn& column : columns) {
        comparators_.add(make_comparator(column.less, column.collation, column.nulls_first));
    }
}

inline int RowOrder::compare(const Item& a, const Item& b) {
    const int result = leading_ == nullptr
                           ? 0
                           : ApplySortComparator(a.value, a.is_null, b.value, b.is_null, leading_);
    return result != 0 ? result : break_tie(a.row, b.row);
}

int RowOrder::compare_columns(Id a, Id b, std::size_t first) const {
    int result = 0;
    for (std::size_t i = first; result == 0 && i < columns_.size(); ++i) {
        const NullableDatum x = store_->get(a, columns_[i].column);
        const NullableDatum y = store_->get(b, columns_[i].column);
        result = ApplySortComparator(x.value, x.isnull, y.value, y.isnull, comparators_[i]);
    }
    return result;
}

int RowOrder::compare_to(FunctionRef<NullableDatum(int)> get, Id row, std::size_t count) const {
    int result = 0;
    pg::in_context(scratch_, [&] {
        for (std::size_t i = 0; result == 0 && i < count; ++i) {
            const NullableDatum x = get(columns_[i].column);
            const NullableDatum y = store_->get(row, columns_[i].column);
            result = ApplySortComparator(x.value, x.isnull, y.value, y.isnull, comparators_[i]);
        }
    });
    MemoryContextReset(scratch_);
    return result;
}

int RowOrder::break_tie(Id a, Id b) const {
    int result = compare_columns(a, b, leading_ != nullptr && leading_ == comparators_[0] ? 1 : 0);
    for (int i = 0; result == 0 && i < store_->column_count(); ++i) {
        const NullableDatum x = store_->get(a, i);
        const NullableDatum y = store_->get(b, i);
        result = x.isnull || y.isnull     ? three_way(x.isnull, y.isnull)
                 : store_->is_by_value(i) ? three_way<int64>(x.value, y.value)
                                          : compare_bytes(x.value, y.value, store_->type_length(i));
    }
    MemoryContextReset(scratch_);
    return result != 0 ? result : three_way(a, b);
}

void RowOrder::sort_items(std::span<Id> rows) {
    leading_ = columns_.empty() ? nullptr : comparators_[0];
    if (leading_ != nullptr && rows.size() >= kLargeGroup) {
        if (abbreviated_ == nullptr) {
            const SortColumn& first = columns_[0];
            pg::in_context(context_, [&] {
                abbreviated_ =
                    make_comparator(first.less, first.collation, first.nulls_first, true);
            });
        }
        if (abbreviated_->abbrev_converter != nullptr) {
            leading_ = abbreviated_;
            for (Item& item : items_) {
                CHECK_FOR_INTERRUPTS();
                item.value = item.is_null ? 0 : leading_->abbrev_converter(item.value, leading_);
            }
        }
    }
    sort_row_items(items_.data(), items_.size(), this);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i] = items_[i].row;
    }
    MemoryContextReset(scratch_);
}

void RowOrder::sort_groups(std::span<const Id> offsets, std::span<Id> rows) {
    MemoryContext previous = MemoryContextSwitchTo(scratch_);
    const std::size_t end = offsets.empty() ? 0 : offsets.back();
    const int column = columns_.empty() ? 0 : columns_[0].column;
    for (std::size_t group = 0; group + 1 < offsets.size(); ++group) {
        const std::size_t first = offsets[group];
        const std::size_t size = offsets[group + 1] - first;
        items_.resize(size);
        for (std::size_t i = first; i < first + size; ++i) {
            CHECK_FOR_INTERRUPTS();
            store_->prefetch_ahead(i, end, [&](std::size_t at) { return rows[at]; }, {&column, 1});
            const NullableDatum value = store_->get(rows[i], column);
            items_[i - first] = {value.value, rows[i], value.isnull};
        }
        if (size > 1) {
            sort_items(rows.subspan(first, size));
        }
    }
    items_.free();
    MemoryContextSwitchTo(previous);
}

void RowOrder::sort(std::span<Id> rows) {
    const std::array<Id, 2> offsets{0, static_cast<Id>(rows.size())};
    sort_groups(offsets, rows);
}

std::span<Id> in_key_order(pg::Memory& memory, const RowStore& keys,
                           std::span<const KeyType> types) {
    Array<SortColumn> by_key;
    for (int i = 0; i < keys.column_count(); ++i) {
        if (OidIsValid(types[i].less)) {
            by_key.add({i, types[i].less, types[i].collation});
        }
    }
    const auto order = memory.take_array<Id>(keys.size());
    std::iota(order.begin(), order.end(), 0);
    RowOrder(memory, keys, by_key).sort(order);
    return order;
}

}  // namespace hierarchy::rows
