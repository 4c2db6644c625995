// The set-up of a call of hierarchy(), in either form.
#pragma once

#include "generator/reading.h"
#include "sql/plan_cache.h"

namespace hierarchy::generator {

struct Plan : pg::Plan {
    explicit Plan(const pg::Call& call);

    // The row type of hierarchy(NULL::some_table), or InvalidOid for a source that is text.
    Oid row_type;
    Definition definition;
    pg::ColumnList columns;
    const Reading* reading = nullptr;

    // The start condition, if there is one, reads the parent key. Only for estimates.
    bool starts_at_top = true;

    // Where these are among the columns that are read, if they are wanted.
    int node_id = -1;
    int parent_id = -1;
    int level_name = -1;
    pg::Array<int> row_fields;
};

}  // namespace hierarchy::generator
