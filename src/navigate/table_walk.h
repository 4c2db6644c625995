// The set-up of the functions that walk a table: the row forms of hierarchy_descendants() and
// hierarchy_ancestors(), and hierarchy_contains().
// Walks a table from some keys: through its indexes while that is cheaper, and else in one scan.
#pragma once

#include "core/navigate.h"
#include "links/source_queries.h"
#include "pg/call.h"
#include "sql/plan_cache.h"

namespace hierarchy::navigate {

struct WalkPlan : sql::CallPlan {
    explicit WalkPlan(const pg::Call& call);

    Oid row_type;
    links::Definition definition;
    bool returns_rows = false;  // as opposed to distances alone
    Array<int> fields;
    const links::SourceQueries* queries = nullptr;
};

// The rows of the row forms.
pg::Cursor& walk_table(const pg::Call& call, core::Direction direction);

bool contains(const pg::Call& call);

}  // namespace hierarchy::navigate
