// Sorts stored rows as ORDER BY would.
#pragma once

#include "rows/key_type.h"
#include "rows/row_store.h"

namespace hierarchy::rows {

struct SortColumn {
    int column;
    Oid less;
    Oid collation;
    bool nulls_first = false;
};

// Rows that tie on every sort column go by the bytes of all their columns, so that the order does
// not depend on the order in which they were read.
class RowOrder {
public:
    struct Item {
        Datum value;  // of the first sort column
        Id row;
        bool is_null;
    };

    RowOrder(pg::Memory& memory, const RowStore& store, std::span<const SortColumn> columns);

    // Sorts each group rows[offsets[i], offsets[i + 1]).
    void sort_groups(std::span<const Id> offsets, std::span<Id> rows);
    void sort(std::span<Id> rows);

    // Whether two rows are equal in every sort column.
    [[nodiscard]] bool tie(Id a, Id b) const { return compare_columns(a, b, 0) == 0; }

    // As strcmp(), in the first `count` sort columns. `get` gives the columns of the first row.
    [[nodiscard]] int compare_to(FunctionRef<NullableDatum(int)> get, Id row,
                                 std::size_t count) const;

    int compare(const Item& a, const Item& b);

private:
    [[nodiscard]] int compare_columns(Id a, Id b, std::size_t first) const;
    [[nodiscard]] int break_tie(Id a, Id b) const;
    void sort_items(std::span<Id> rows);

    const RowStore* store_;
    std::span<const SortColumn> columns_;
    MemoryContext context_;
    MemoryContext scratch_;
    Array<SortSupport> comparators_;
    SortSupport abbreviated_ = nullptr;
    SortSupport leading_ = nullptr;  // the comparator for the items at hand
    Array<Item> items_;
};

// The numbers of stored keys, sorted by those parts that have an order.
std::span<Id> in_key_order(pg::Memory& memory, const RowStore& keys,
                           std::span<const KeyType> types);

}  // namespace hierarchy::rows
