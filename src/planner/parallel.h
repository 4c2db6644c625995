// Makes a call as parallel-unsafe as its sources and fragments, and no more.
#pragma once

#include "planner/locks.h"

namespace hierarchy::planner {

void install_serial_plans();

// Keeps the statement out of parallel mode, unless all that the call will run is known to bear it.
void limit_parallelism(PlannerInfo* root, FuncExpr* call, const Signature& signature);

}  // namespace hierarchy::planner
