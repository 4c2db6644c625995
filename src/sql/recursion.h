// Stops a row security policy that calls us on the table that it guards.
//
// The server finds a policy that reads its own table in a subquery, but cannot see into a function.
// Such a policy would run until the stack is full.
#pragma once

#include "pg/server.h"

extern "C" {
#include "utils/plancache.h"
}

namespace hierarchy::sql {

// Runs `body`, which plans or runs the statement.
void watch_recursion(const CachedPlanSource& plan, FunctionRef<void()> body);

}  // namespace hierarchy::sql
