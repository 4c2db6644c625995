// Puts a source and its fragments into a real object, so that they have real dependencies.
#pragma once

#include "generator/definition.h"
#include "named/builder.h"

namespace hierarchy::named {

// The columns that hold a fragment's expression are named so, with a number.
inline constexpr std::string_view kAddedPrefix = "hierarchy_expression_";

// Those of a hierarchy's columns that come from its source, as the member "source" names them.
pg::Array<pg::Offer> source_columns(const generator::Definition& definition,
                                    std::span<const pg::Offer> columns);

// Makes the member "source": the source's `columns` under the names that the hierarchy gives them,
// and a column for each other expression. Returns the generator's arguments for reading it, which
// name nothing but its columns.
const char* add_source(Builder& builder, const generator::Definition& definition,
                       std::span<const pg::Offer> columns);

}  // namespace hierarchy::named
