// Adds hints to the parser's errors about names.
#pragma once

#include "sql/source.h"

namespace hierarchy::sql {

// Runs `body`, which analyses `sql`, and explains a name that is not found because the search path
// holds only the system's schemas. A restore runs so, and from PostgreSQL 17 on so does the query
// of a materialized view. Call it inside with_blame(), which moves an error's position.
void with_path_hint(const char* sql, FunctionRef<void()> body);

// Runs `body`, which analyses `sql`, and gives `hint`, unless that is null, for a column that has
// an unknown prefix or needs one.
void with_prefix_hint(const char* sql, const char* hint, FunctionRef<void()> body);

// Runs `body`, which reads the list `text`, and explains an item that is the name of one of the
// columns but lacks the double quotes that it needs.
void with_quoting_hint(std::span<const Column> columns, const char* argument, const char* text,
                       FunctionRef<void()> body);

}  // namespace hierarchy::sql
