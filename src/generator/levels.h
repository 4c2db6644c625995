// Turns data with one column for each level into parent-child data.
#pragma once

#include "sql/source.h"

namespace hierarchy::generator {

pg::Array<pg::Expression> read_levels(pg::Source& source, const char* text);

// The name of the last level that has a value.
pg::Expression level_name(const pg::Source& source, std::span<const pg::Expression> levels);

// The source with a generated row for each prefix of level values at which no row ends. It keeps
// only the columns that the expressions in `reads` need.
pg::Source with_generated_rows(const pg::Source& source, std::span<const pg::Expression> levels,
                               const char* reads);

}  // namespace hierarchy::generator
