// Writes values into SQL text.
#pragma once

#include "pg/params.h"

namespace hierarchy::pg {

// A value as a typed literal, and ROW(...) of several. Both need portable settings (sql/deparse.h).
const char* literal(const Parameter& value);
const char* row_literal(const Params& fields);

// The text with each untyped literal among the parameters written in, so that every use gives it
// its type.
const char* write_in_literals(const Params& params, const char* text);

}  // namespace hierarchy::pg
