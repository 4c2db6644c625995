// Puts a source and its fragments into a real object, so that they have real dependencies.
#pragma once

#include "generator/definition.h"
#include "named/builder.h"

namespace hierarchy::named {

// Makes the member "source": the source's `columns` under the names that the hierarchy gives them,
// and a column for each other expression. Returns the generator's arguments for reading it, which
// name nothing but its columns.
const char* add_source(Builder& builder, const generator::Definition& definition,
                       std::span<const pg::Offer> columns);

}  // namespace hierarchy::named
