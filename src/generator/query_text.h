// Writes a call of the generator as SQL text.
#pragma once

#include "links/definition.h"

namespace hierarchy::generator {

// Every expression of a definition, in the order that fragment_arguments() takes their text in.
Array<sql::Expression> expressions_of(const links::Definition& definition);

// These give named arguments, each with a comma in front.
const char* fragment_arguments(const links::Definition& definition,
                               std::span<const char* const> expressions);
const char* value_arguments(const links::Definition& definition, const pg::Arguments& arguments);
const char* params_argument(const pg::Params& params);
const char* named_argument(const char* name, const char* sql);

// An expression as ORDER BY must have it, where a bare constant is a column's position or an error.
const char* as_sort_key(const char* sql);

// "name type, ..." for the columns.
const char* column_definitions(std::span<const rows::Offer> columns);

}  // namespace hierarchy::generator
