// A top may also be some row's key, as when start_where picks a sub-assembly. If all the rows below
// that key are start rows, the top simply shares the key, so that a link back to it is a cycle.
// Otherwise the top must have children of its own, and gets copies of the start rows. Such a
// top cannot be met again. So where a link does lead back to it, it shares the key after all, and
// its other links are cut off: below it, they could only hang under that cycle.
#include "links/shapes.h"

#include "core/cycles.h"
#include "rows/key_values.h"

namespace hierarchy::links {
namespace {

template <typename T>
Array<T> copy_of(pg::Memory& memory, std::span<const T> items, std::size_t more) {
    Array<T> copy(memory);
    copy.reserve(items.size() + more);
    copy.resize(items.size());
    std::ranges::copy(items, copy.begin());
    return copy;
}

struct Top {
    Id link;    // its first start row
    Id shared;  // the key that it shares, or kNone
    Id row;
};

std::span<Id> in_key_order(pg::Memory& memory, const rows::RowStore& keys,
                           std::span<const rows::KeyType> types) {
    Array<rows::SortColumn> by_key;
    for (int i = 0; i < keys.column_count(); ++i) {
        if (OidIsValid(types[i].less)) {
            by_key.add({i, types[i].less, types[i].collation});
        }
    }
    const auto order = memory.take_array<Id>(keys.size());
    std::iota(order.begin(), order.end(), 0);
    rows::RowOrder(memory, keys, by_key).sort(order);
    return order;
}

// A start row that lies on a cycle, and whose top has other links too; or kNone.
Id start_on_cycle(pg::Memory& memory, const core::Rows& rows, std::span<const std::uint8_t> starts,
                  std::span<const bool> has_other_children) {
    bool has_partial_top = false;
    for (Id row = 0; row < starts.size() && !has_partial_top; ++row) {
        CHECK_FOR_INTERRUPTS();
        has_partial_top =
            starts[row] != 0 && rows.parent[row] != kNone && has_other_children[rows.parent[row]];
    }
    Id found = kNone;
    if (has_partial_top) {
        pg::contain([&] {
            const core::CycleGroups groups =
                core::find_cycle_groups(memory, rows, core::group_rows(memory, rows.parent));
            for (const Id row : groups.rows) {
                memory.tick();
                found = starts[row] != 0 && has_other_children[rows.parent[row]] ? row : found;
            }
        });
    }
    return found;
}

// Under another top, the links that are cut off would be needed.
void cut_other_links(const SourceQueries& queries, const rows::RowStore& store, Id link,
                     std::span<const std::uint8_t> starts, std::span<Id> parents) {
    const Id top = parents[link];
    for (Id row = 0; row < starts.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (starts[row] != 0 && parents[row] != top) {
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("start_where selects only some links of a top that lies on a cycle, "
                           "and other tops too"),
                    rows::may_show_keys()
                        ? errdetail("The top is %s.",
                                    queries.show_key(store, link, queries.parent_columns()))
                        : 0,
                    errhint("Select all of its links, or make a call for each top."));
        }
        parents[row] = starts[row] == 0 && parents[row] == top ? kNone : parents[row];
    }
}

}  // namespace

std::span<const std::uint8_t> start_links(pg::Memory& memory, const SourceQueries& queries,
                                          const core::Rows& rows) {
    if (queries.definition().start.has_value()) {
        return rows.is_start;
    }
    const auto is_start = memory.take_array<std::uint8_t>(rows.parent.size());
    std::ranges::transform(rows.parent, is_start.begin(),
                           [](Id parent) { return parent == kNone; });
    return is_start;
}

Loaded with_tops(pg::Memory& memory, const SourceQueries& queries, const Loaded& loaded) {
    rows::RowStore& store = *loaded.store;
    const Id count = store.size();
    const auto starts = start_links(memory, queries, loaded.rows);
    const std::size_t more = 2 * std::ranges::count(starts, 1);
    auto keys = copy_of(memory, loaded.rows.key, more);
    auto parents = copy_of(memory, loaded.rows.parent, more);
    auto is_start = copy_of(memory, starts, more);
    const auto has_other_children = memory.take_array<bool>(count);
    for (Id row = 0; row < count; ++row) {
        CHECK_FOR_INTERRUPTS();
        if (starts[row] == 0 && parents[row] != kNone) {
            has_other_children[parents[row]] = true;
        }
    }
    if (const Id link = start_on_cycle(memory, loaded.rows, starts, has_other_children);
        link != kNone) {
        cut_other_links(queries, store, link, starts, parents);
        has_other_children[parents[link]] = false;
    }
    Array<NullableDatum> values;
    values.resize(std::max<std::size_t>(store.column_count(), queries.parent_columns().size()));
    const auto add_row = [&](Id key, bool is_root) {
        const Id row = store.add(values.data());
        keys.add(key);
        parents.add(kNone);
        is_start.add(is_root ? 1 : 0);
        return row;
    };

    // Until the tops have rows, a start row's parent is its top's number.
    rows::ValueSet top_keys(memory, queries.key_types());
    Array<Top> tops(memory);
    Array<Id> links(memory);
    for (Id row = 0; row < count; ++row) {
        CHECK_FOR_INTERRUPTS();
        for (std::size_t i = 0; starts[row] != 0 && i < queries.parent_columns().size(); ++i) {
            values[i] = store.get(row, queries.parent_columns()[i]);
        }
        const Id top = starts[row] != 0 ? top_keys.add(values.data()) : kNone;
        if (top == kNone) {
            continue;
        }
        const bool needs_copy = parents[row] != kNone && has_other_children[parents[row]];
        if (top == tops.size()) {
            tops.add({row, needs_copy ? kNone : parents[row], kNone});
        }
        for (int column = 0; needs_copy && column < store.column_count(); ++column) {
            values[column] = store.get(row, column);
        }
        is_start[row] = 0;
        const Id link = links.add(needs_copy ? add_row(keys[row], false) : row);
        parents[link] = top;
    }

    const Id first_generated = store.size();
    for (const Id number : in_key_order(memory, top_keys.values(), queries.key_types())) {
        CHECK_FOR_INTERRUPTS();
        Top& top = tops[number];
        std::ranges::fill(values, rows::kNull);
        for (const auto [node, parent] : queries.counterparts()) {
            values[node] = store.get(top.link, parent);
        }
        top.row = add_row(top.shared != kNone ? top.shared : store.size(), true);
    }
    for (const Id link : links) {
        CHECK_FOR_INTERRUPTS();
        parents[link] = keys[tops[parents[link]].row];
    }
    return {&store,
            {keys, parents, is_start, {}},
            loaded.lacks_roots && tops.empty(),
            {},
            first_generated};
}

}  // namespace hierarchy::links
