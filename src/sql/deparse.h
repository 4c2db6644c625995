// Writes a source, its fragments and values as SQL that means the same under any settings.
#pragma once

#include "pg/params.h"
#include "sql/source.h"

namespace hierarchy::sql {

// Runs `body` with an empty search path, and with output formats that any session reads alike.
void with_portable_settings(FunctionRef<void()> body);

struct Portable {
    const char* from;
    Array<const char*> expressions;
};

// For expressions over what the query has in FROM.
Portable deparse(const Query* query, const List* expressions);
Portable deparse(const Source& source, std::span<const Expression> expressions);

// What follows the expression in an ORDER BY item.
const char* sort_options(const SortKey& key);

// A value as a typed literal, and ROW(...) of several. Both need portable settings .
const char* literal(const pg::Parameter& value);
const char* row_literal(const pg::Params& fields);

// The text with each untyped literal among the parameters written in, so that every use gives it
// its type.
const char* write_in_literals(const pg::Params& params, const char* text);

}  // namespace hierarchy::sql
