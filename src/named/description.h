// Writes the call of hierarchy_create() that would make a hierarchy again.
#pragma once

#include "stored/catalog.h"

namespace hierarchy::named {

// hierarchy_create() lets fragments use a source's columns that are named so, but does not list
// them.
inline constexpr std::string_view kHiddenPrefix = "hierarchy hidden ";

const char* describe(const pg::Call& call, const stored::Named& named);

}  // namespace hierarchy::named
