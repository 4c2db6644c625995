// Checks that a piece of SQL text is exactly one thing of its kind, before it is pasted anywhere.
#pragma once

#include "pg/params.h"
#include "sql/sql_text.h"

namespace hierarchy::sql {

enum class Clause : std::uint8_t { kSelect, kExpression, kFrom, kWhere, kOrderBy };

// The text without comments around it, and its parse tree: the list of the clause's items.
struct Fragment {
    const char* text;
    const List* items;
};

// Raises unless the text, by itself, is the whole of that clause and nothing else. Untyped literals
// among the parameters are written in.
Fragment parse_fragment(const pg::Params& params, const char* argument, const char* text,
                        Clause clause);

// The list that the text has between brackets, if it is one row constructor: "(a, b)", "ROW(a, b)".
const char* row_fields(const pg::Params& params, const char* argument, const char* text);

// The text of a source, as something that can follow FROM.
const char* from_item(const pg::Params& params, const char* argument, const char* text);

// The parameter that the text consists of, if it does.
const pg::Parameter* lone_parameter(const pg::Params& params, const char* text);

// Parses the text of one statement.
RawStmt* parse_statement(const char* sql);

[[noreturn]] void refuse_syntax(const char* argument, const char* kind);

// Gives a column list to each call of ours that has none in `from`, which has been checked.
const char* with_column_lists(const pg::Params& params, const char* argument, const char* from);

}  // namespace hierarchy::sql
