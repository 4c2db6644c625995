// Tells which column of a materialized hierarchy holds the same values as its node_id.
#pragma once

#include "sql/source.h"

namespace hierarchy::named {

// Null unless the source is such a hierarchy, has such a column, and may be read whole.
const char* stored_key_column(const pg::Call& call, const pg::Source& source);

}  // namespace hierarchy::named
