// The rows of an edge list are links, so a top has no row, and one is generated for it. That is
// hard only where start_where makes a top of a key that some row has too:
//
//     node  parent   starts                B        (generated)
//     B     A        no                    +- C
//     C     B        yes
//     D     B        no
//
// The top B has the child C alone, but a B that is reached through a link has both C and D. So such
// a top gets a key of its own, and copies of its start rows. If D were a start row too, the top
// would simply share the key B, so that a link back to B is a cycle.
//
// A top with a key of its own is never met again, which would hide such a cycle. So where a link
// does lead back to B, the top shares the key after all, and the link to D is cut.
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

// The last row on a cycle that meets a condition, or kNone.
Id last_on_cycle(pg::Memory& memory, const core::Rows& rows, FunctionRef<bool(Id)> meets) {
    Id row = 0;
    for (; row < rows.key.size() && !meets(row); ++row) {
        CHECK_FOR_INTERRUPTS();
    }
    Id found = kNone;
    if (row < rows.key.size()) {
        pg::contain([&] {
            const core::CycleGroups groups =
                core::find_cycle_groups(memory, rows, core::group_rows(memory, rows.parent));
            for (const Id member : groups.rows) {
                memory.tick();
                if (meets(member)) {
                    found = member;
                }
            }
        });
    }
    return found;
}

// Under another top, the links that are cut off would be needed.
void cut_other_links(const Loaded& loaded, Id link, std::span<const std::uint8_t> starts,
                     std::span<Id> parents) {
    const Id top = parents[link];
    for (Id row = 0; row < starts.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (starts[row] != 0 && parents[row] != top) {
            ereport(
                ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("start_where selects only some links of a top that lies on a cycle, "
                       "and other tops too"),
                rows::may_show_keys() ? errdetail("The top is %s.", loaded.show_parent(link)) : 0,
                errhint("Select all of its links, or make a call for each top."));
        }
        if (starts[row] == 0 && parents[row] == top) {
            parents[row] = kNone;
        }
    }
}

}  // namespace

std::span<const std::uint8_t> start_links(pg::Memory& memory, const Loaded& loaded) {
    const core::Rows& rows = loaded.rows;
    if (loaded.definition().start.has_value()) {
        return rows.is_start;
    }
    const auto is_start = memory.take_array<std::uint8_t>(rows.parent.size());
    std::ranges::transform(rows.parent, is_start.begin(),
                           [](Id parent) { return parent == kNone; });
    return is_start;
}

Loaded with_tops(pg::Memory& memory, const Loaded& loaded) {
    const SourceQueries& queries = *loaded.queries;
    rows::RowStore& store = *loaded.store;
    const Id count = store.size();
    const auto starts = start_links(memory, loaded);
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
    const auto is_partial = [&](Id row) {
        return starts[row] != 0 && parents[row] != kNone && has_other_children[parents[row]];
    };
    if (const Id link = last_on_cycle(memory, loaded.rows, is_partial); link != kNone) {
        cut_other_links(loaded, link, starts, parents);
        has_other_children[parents[link]] = false;
    }
    Array<NullableDatum> values;
    values.resize(store.column_count());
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
    KeyBuffer key(queries);
    for (Id row = 0; row < count; ++row) {
        CHECK_FOR_INTERRUPTS();
        const Id top = starts[row] != 0 ? top_keys.add(key.parent_of(store, row)) : kNone;
        if (top == kNone) {
            continue;
        }
        const bool needs_copy = is_partial(row);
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
    for (const Id number : rows::in_key_order(memory, top_keys.values(), queries.key_types())) {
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
    return {&queries,
            loaded.periods,
            &store,
            {keys, parents, is_start, {}},
            loaded.lacks_roots && tops.empty(),
            {},
            first_generated};
}

}  // namespace hierarchy::links
