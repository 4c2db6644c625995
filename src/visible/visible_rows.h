// The plan and the rows of hierarchy_visible().
#pragma once

#include "input/hierarchy_input.h"
#include "rows/column_list.h"

namespace hierarchy::visible {

struct VisiblePlan : sql::CallPlan {
    explicit VisiblePlan(const pg::Call& call);

    rows::ColumnList columns;

    // With a search, its start nodes are the hits.
    const input::HierarchyInput* input = nullptr;
    bool has_search = false;

    // Among the nodes' columns, or -1.
    int node_id = -1;
    int is_shown = -1;
    rows::KeyType id_type{};

    // Without a search: finds the nodes of show_where, and has node_id as its one column.
    const input::HierarchyInput* shown = nullptr;
};

pg::Cursor& visible_rows(const pg::Call& call, const VisiblePlan& plan);

}  // namespace hierarchy::visible
