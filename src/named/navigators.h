// The typed functions of a named hierarchy.
#pragma once

#include "named/builder.h"

namespace hierarchy::named {

// They read the main object with their caller's rights, so a grant on that is all they need.
// `listed` are that object's columns.
void add_navigators(Builder& builder, const links::Definition& definition,
                    std::span<const rows::Offer> listed, bool has_generated_nodes);

// Whether they will read a composite key's parts back from node_id, and whether those of an
// existing hierarchy do. The ones that 0.2.0 made never do.
bool parses_key(const links::Definition& definition, bool is_stored);
bool parses_key(const stored::Named& named);

}  // namespace hierarchy::named
