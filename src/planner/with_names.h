// A source or fragment cannot see the WITH queries of the statement that makes the call.
#pragma once

#include "planner/locks.h"

namespace hierarchy::planner {

// Warns if a constant argument names one and so reads a table instead. Raises if there is no table.
void check_with_names(PlannerInfo* root, const FuncExpr* call);

}  // namespace hierarchy::planner
