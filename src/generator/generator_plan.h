// The set-up of a call of hierarchy(), in either form, and its rows.
#pragma once

#include "generator/generation.h"
#include "sql/plan_cache.h"

namespace hierarchy::generator {

struct GeneratorPlan : sql::CallPlan {
    explicit GeneratorPlan(const pg::Call& call);

    // The row type of hierarchy(NULL::some_table), or InvalidOid for a source that is text.
    Oid row_type;
    links::Definition definition;
    rows::ColumnList columns;
    const links::SourceQueries* queries = nullptr;

    // The start condition, if there is one, reads the parent key. Only for estimates.
    bool starts_at_top = true;

    // Where these are among the columns that are read, if they are wanted.
    int node_id = -1;
    int parent_id = -1;
    int level_name = -1;
    Array<int> row_fields;
};

pg::Cursor& rows_of(const pg::Call& call, const GeneratorPlan& plan, const Generated& generated);

}  // namespace hierarchy::generator
