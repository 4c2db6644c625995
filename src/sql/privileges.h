// Checks a plan's privileges without running it.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Raises unless the current user may read all that the plan does.
//
// The executor's own check will not serve. It calls a hook whose users, such as pgaudit, take for
// granted that an executor is starting and that the tables are about to be read.
void check_privileges(const PlannedStmt& plan);

}  // namespace hierarchy::pg
