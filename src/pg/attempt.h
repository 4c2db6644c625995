// Runs code that may fail, in a subtransaction.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Returns the error, in the current context, or null. One that says nothing about `body` is raised
// again: a cancel, a timeout, a deadlock or endless nesting.
ErrorData* attempt(FunctionRef<void()> body);

// A call that is wrong fails when it runs, if it ever does, and not when it is planned.
inline void attempt_while_planning(FunctionRef<void()> body) {
    ErrorData* error = attempt(body);
    // Each level of a recursive policy would otherwise try again.
    if (error != nullptr && error->sqlerrcode == ERRCODE_INVALID_OBJECT_DEFINITION) {
        ReThrowError(error);
    }
}

}  // namespace hierarchy::pg
