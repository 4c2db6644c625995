// Adds hints to the parser's errors about names.
#pragma once

#include "sql/source.h"

namespace hierarchy::pg {

void run_with_path_hint(const char* sql, void (*body)(void*), void* argument);

// Runs `body`, which analyses `sql`, and explains a name that is not found because the search path
// holds only the system's schemas. A restore runs so, and from PostgreSQL 17 on so does the query
// of a materialized view. Call it inside with_blame(), which moves an error's position.
template <typename Body>
void with_path_hint(const char* sql, Body body) {
    run_with_path_hint(
        sql, [](void* p) { (*static_cast<Body*>(p))(); }, &body);
}

struct Prefixes {
    const char* sql;
    const char* hint;
    Tokens tokens;
};

void add_prefix_hint(void* prefixes);

// Runs `body`, which analyses `sql`, and gives `hint`, unless that is null, for a column that has
// an unknown prefix or needs one.
template <typename Body>
void with_prefix_hint(const char* sql, const char* hint, Body body) {
    Prefixes prefixes{sql, hint, hint != nullptr ? scan(sql) : Tokens()};
    ErrorContextCallback callback{error_context_stack, add_prefix_hint, &prefixes};
    error_context_stack = &callback;
    body();
    error_context_stack = callback.previous;
}

struct Unquoted {
    std::span<const Column> columns;
    const char* argument;
    const char* text;
};

void add_quoting_hint(void* unquoted);

// Runs `body`, which reads the list `text`, and explains an item that is the name of one of the
// columns but lacks the double quotes that it needs.
template <typename Body>
void with_quoting_hint(std::span<const Column> columns, const char* argument, const char* text,
                       Body body) {
    Unquoted unquoted{columns, argument, text};
    ErrorContextCallback callback{error_context_stack, add_quoting_hint, &unquoted};
    error_context_stack = &callback;
    body();
    error_context_stack = callback.previous;
}

}  // namespace hierarchy::pg
