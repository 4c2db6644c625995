// Turns data in which each row has its path from the top into parent-child data.
#pragma once

#include "generator/intake.h"

namespace hierarchy::generator {

// The argument `path`, as an expression that gives an array.
pg::Expression read_path(pg::Source& source, const char* text);

// Reads the whole source, and adds a generated row for each prefix at which no row ends.
Loaded load_paths(const pg::Call& call, const Reading& reading, const Periods* periods);

}  // namespace hierarchy::generator
