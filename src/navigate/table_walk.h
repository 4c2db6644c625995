// The functions that walk a table from some keys: through its indexes while that is cheaper, and
// else in one scan.
#pragma once

#include "core/navigate.h"
#include "pg/call.h"

namespace hierarchy::navigate {

// The row forms of hierarchy_descendants() and hierarchy_ancestors().
pg::Cursor& walk_table(const pg::Call& call, core::Direction direction);

bool contains(const pg::Call& call);

}  // namespace hierarchy::navigate
