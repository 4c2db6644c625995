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

}  // namespace hierarchy::pg
