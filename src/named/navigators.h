// The typed functions of a named hierarchy.
#pragma once

#include "generator/definition.h"
#include "named/builder.h"

namespace hierarchy::named {

// They read the main object with their caller's rights, so a grant on that is all they need.
// `listed` are that object's columns.
void add_navigators(Builder& builder, const generator::Definition& definition,
                    std::span<const pg::Offer> listed, bool has_generated_nodes);

}  // namespace hierarchy::named
