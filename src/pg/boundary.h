// The boundary between the server's errors, which jump, and the core's, which unwind.
//
// All code outside the core is server code: it may ereport at any point, so it keeps nothing with
// a destructor on the stack, and what it allocates belongs to a memory context. It enters the
// core only through contain(), and the core calls back only through guard().
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Runs code that may throw. An exception is raised as a server error once its handler is left.
void contain(FunctionRef<void()> body);

// Runs server code on behalf of the core. An error is thrown, whole, for contain() to raise again.
void guard(FunctionRef<void()> body);

}  // namespace hierarchy::pg
