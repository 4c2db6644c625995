// Walks a table from some keys: through its indexes while that is cheaper, and else in one scan.
#pragma once

#include "core/navigate.h"
#include "pg/call.h"

namespace hierarchy::walk {

// The rows of the row forms.
pg::Cursor& walk_table(const pg::Call& call, core::Direction direction);

bool contains(const pg::Call& call);

}  // namespace hierarchy::walk
