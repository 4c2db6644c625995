// What hierarchy_descendants(), hierarchy_ancestors() and hierarchy_siblings() share.
#pragma once

#include "core/navigate.h"
#include "rows/column_list.h"
#include "sql/columns.h"

namespace hierarchy::navigator {

pg::Cursor& navigate(const pg::Call& call, core::Direction direction);
double estimate(const pg::Call& call, core::Direction direction);
pg::Array<pg::Column> navigator_columns(const pg::Call& call);

template <core::Direction kDirection>
constexpr pg::SetFunction node_navigator() {
    return {kDirection == core::Direction::kSiblings ? 3 : 5,
            [](const pg::Call& call) -> pg::Cursor& { return navigate(call, kDirection); },
            [](const pg::Call& call) { return estimate(call, kDirection); },
            navigator_columns,
            "start_rank",
            pg::kRankName};
}

// The overload that takes distinct_nodes and params as text; the install script says why.
template <core::Direction kDirection>
constexpr pg::SetFunction untyped_navigator() {
    pg::SetFunction function = node_navigator<kDirection>();
    function.params_position = -1;
    return function;
}

// The columns that tell which start node a row belongs to, as the first two computed ones.
enum StartColumn : std::uint8_t { kStartRankColumn, kStartIdColumn, kStartColumnCount };

void offer_start(pg::Offers& offers, const pg::Source& source);

// The columns of a node navigator. Siblings have no distances in levels.
pg::Offers offers_of(const pg::Source& source, bool has_distances);

// Where start_id is among the columns that are read; -1 if it is not wanted.
int read_start_id(const pg::ColumnList& columns, const pg::Source& source, pg::SelectList& reads);

}  // namespace hierarchy::navigator
