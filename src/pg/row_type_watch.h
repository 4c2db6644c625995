// Has prepared statements analysed again when a table whose rows we return changes a column or its
// name.
//
// The server takes `NULL::some_table` for a value of a type, and not for a use of the table. So a
// statement with `(node).salary` would keep that column's old type, and fail until the session
// ends, or would give NULL for a column that was dropped. And it would stay with a table that has
// been renamed, when another has taken the name.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Watches the row type, and the columns that it has now.
void watch_row_type(Oid row_type);

}  // namespace hierarchy::pg
