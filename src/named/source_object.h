// Puts a source and its fragments into a real object, so that they have real dependencies, and
// reads them back from it.
#pragma once

#include "named/builder.h"

namespace hierarchy::named {

// The columns that hold a fragment's expression are named so, with a number.
inline constexpr std::string_view kAddedPrefix = "hierarchy_expression_";

// hierarchy_create() lets fragments use a source's columns that are named so, but does not list
// them.
inline constexpr std::string_view kHiddenPrefix = "hierarchy hidden ";

// Those of a hierarchy's columns that come from its source, as the member "source" names them.
Array<rows::Offer> source_columns(const links::Definition& definition,
                                  std::span<const rows::Offer> columns);

// Makes the member "source": the source's `columns` under the names that the hierarchy gives them,
// and a column for each other expression. Returns the generator's arguments for reading it, which
// name nothing but its columns.
const char* add_source(Builder& builder, const links::Definition& definition,
                       std::span<const rows::Offer> columns);

// The call of hierarchy_create() that would make the hierarchy again.
const char* describe(const pg::Call& call, const stored::Named& named);

}  // namespace hierarchy::named
