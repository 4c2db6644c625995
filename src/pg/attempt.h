// Runs code that may fail, in a subtransaction.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

ErrorData* run_attempt(void (*body)(void*), void* argument);

// Returns the error, in the current context, or null. One that says nothing about `body` is raised
// again: a cancel, a timeout, a deadlock or endless nesting.
template <typename Body>
ErrorData* attempt(Body body) {
    return run_attempt([](void* p) { (*static_cast<Body*>(p))(); }, &body);
}

// A call that is wrong fails when it runs, if it ever does, and not when it is planned.
template <typename Body>
void attempt_while_planning(Body body) {
    ErrorData* error = attempt(body);
    // Each level of a recursive policy would otherwise try again.
    if (error != nullptr && error->sqlerrcode == ERRCODE_INVALID_OBJECT_DEFINITION) {
        ReThrowError(error);
    }
}

}  // namespace hierarchy::pg
