// The typed functions of a named hierarchy.
#pragma once

#include "named/builder.h"

namespace hierarchy::named {

// They read the main object with their caller's rights, so a grant on that is all they need.
void add_navigators(Builder& builder, const pg::Expression& node_id);

}  // namespace hierarchy::named
