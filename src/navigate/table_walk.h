// The functions that walk the table NULL::some_table from some keys.
#pragma once

#include "pg/call.h"

namespace hierarchy::navigate {

// The row forms of hierarchy_descendants() and hierarchy_ancestors().
pg::Cursor& walk_down(const pg::Call& call);
pg::Cursor& walk_up(const pg::Call& call);

}  // namespace hierarchy::navigate
