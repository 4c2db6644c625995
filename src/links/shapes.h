// Turns three other shapes of data into parent-child data: a column for each level (levels.cpp),
// links whose tops have no rows (edge_list.cpp), and a path in each row (paths.cpp).
#pragma once

#include "links/keyed_rows.h"

namespace hierarchy::links {

Array<sql::Expression> read_levels(sql::Source& source, const char* text);

// The name of the last level that has a value.
sql::Expression level_name(const sql::Source& source, std::span<const sql::Expression> levels);

// The source with a generated row for each prefix of level values at which no row ends. It keeps
// only the columns that the expressions in `reads` need.
sql::Source with_generated_rows(const sql::Source& source, std::span<const sql::Expression> levels,
                                const char* reads);

// Without a start condition, the start rows are those whose parent key no row has.
std::span<const std::uint8_t> start_links(pg::Memory& memory, const Loaded& loaded);

// The generated rows come last, in the order of their keys.
Loaded with_tops(pg::Memory& memory, const Loaded& loaded);

// The argument `path`, as an expression that gives an array.
sql::Expression read_path(sql::Source& source, const char* text);

// Reads the whole source, and adds a generated row for each prefix at which no row ends.
Loaded load_paths(const pg::Call& call, const SourceQueries& queries, Periods* periods);

}  // namespace hierarchy::links
