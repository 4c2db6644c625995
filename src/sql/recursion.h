// Stops a row security policy that calls us on the table that it guards.
//
// The server finds a policy that reads its own table in a subquery, but cannot see into a function.
// Such a policy would run until the stack is full.
#pragma once

#include "pg/server.h"

extern "C" {
#include "utils/plancache.h"
}

namespace hierarchy::pg {

// The error context stack serves as the list of the statements that are being planned or run, since
// the server keeps it right through errors.
void mark_statement(void* plan);
void refuse_recursive_policy(const CachedPlanSource& plan);

// Runs `body`, which plans or runs the statement.
template <typename Body>
void watch_recursion(CachedPlanSource& plan, Body body) {
    if (plan.dependsOnRLS) {
        refuse_recursive_policy(plan);
    }
    ErrorContextCallback mark{error_context_stack, mark_statement, &plan};
    error_context_stack = &mark;
    body();
    error_context_stack = mark.previous;
}

}  // namespace hierarchy::pg
