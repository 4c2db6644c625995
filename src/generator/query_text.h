// Writes a call of the generator as SQL text.
#pragma once

#include "generator/definition.h"

namespace hierarchy::generator {

// Every expression of a definition, in the order that fragment_arguments() takes their text in.
pg::Array<pg::Expression> expressions_of(const Definition& definition);

// These give named arguments, each with a comma in front.
const char* fragment_arguments(const Definition& definition,
                               std::span<const char* const> expressions);
const char* value_arguments(const Definition& definition, const pg::Arguments& arguments,
                            Positions positions = {});
const char* named_argument(const char* name, const char* sql);

// An expression as ORDER BY must have it, where a bare constant is a column's position or an error.
const char* as_sort_key(const char* sql);

// "name type, ..." for the columns.
const char* column_definitions(std::span<const pg::Offer> columns);

}  // namespace hierarchy::generator
