// Has NULL::some_table mean the table that has the name once the statement holds its lock.
#pragma once

#include "planner/locks.h"

namespace hierarchy::planner {

void install_row_source_locks();

// Locks the table if the call is a row form. Raises 40001 if the wait has outdated the statement.
void lock_row_source(const PlannerInfo* root, const FuncExpr* call);

}  // namespace hierarchy::planner
