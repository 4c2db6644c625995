// Reads a source for the generator, whole or level by level.
#pragma once

#include "links/keyed_rows.h"

namespace hierarchy::links {

Loaded load_whole(const pg::Call& call, const SourceQueries& queries,
                  const Periods* periods = nullptr);

// May leave out rows that the request cannot reach.
Loaded load(const pg::Call& call, const SourceQueries& queries, const Request& request,
            const Periods* periods);

}  // namespace hierarchy::links
