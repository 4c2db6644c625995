// The set-up of hierarchy_visible(), from its arguments.
#pragma once

#include "navigator/reader.h"
#include "rows/column_list.h"

namespace hierarchy::visible {

enum Argument : std::uint8_t { kSource, kLevels, kExpanded, kShowWhere, kMatchWhere, kParams };

enum Computed : std::uint8_t {
    kRankColumn,
    kTreeSizeColumn,
    kParentRankColumn,
    kRootRankColumn,
    kLevelColumn,
    kDrillStateColumn,
    kIsMatchColumn,
    kComputedCount,
};

struct Plan : pg::Plan {
    explicit Plan(const pg::Call& call);

    pg::ColumnList columns;

    // With a search, its start nodes are the hits.
    const navigator::Reader* reader = nullptr;
    bool has_search = false;

    // Among the nodes' columns, or -1.
    int node_id = -1;
    int is_shown = -1;
    pg::KeyType id_type{};

    // Without a search: finds the nodes of show_where, and has node_id as its one column.
    const navigator::Reader* shown = nullptr;
};

}  // namespace hierarchy::visible
