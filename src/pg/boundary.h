// The boundary between the server's errors, which jump, and the core's, which unwind.
//
// All code outside the core is server code: it may ereport at any point, so it keeps nothing with
// a destructor on the stack, and what it allocates belongs to a memory context. It enters the
// core only through contain(), and the core calls back only through guard().
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

void run_contained(void (*body)(void*), void* argument);
void run_guarded(void (*body)(void*), void* argument);

// Runs code that may throw. An exception is raised as a server error once its handler is left.
template <typename Body>
void contain(Body body) {
    static_assert(std::is_trivially_destructible_v<Body>);
    run_contained([](void* p) { (*static_cast<Body*>(p))(); }, &body);
}

// Runs server code on behalf of the core. An error is thrown, whole, for contain() to raise again.
template <typename Body>
void guard(Body body) {
    run_guarded([](void* p) { (*static_cast<Body*>(p))(); }, &body);
}

}  // namespace hierarchy::pg
