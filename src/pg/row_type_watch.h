// Has prepared statements analysed again when a table whose rows we return changes a column.
//
// The server takes `NULL::some_table` for a value of a type, and not for a use of the table. So a
// statement with `(node).salary` would keep that column's old type, and fail until the session
// ends, or would give NULL for a column that was dropped.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Watches the columns that the row type has now.
void watch_row_type(Oid row_type);

}  // namespace hierarchy::pg
