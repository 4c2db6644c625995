// Runs SQL commands.
#pragma once

#include "pg/call.h"

namespace hierarchy::named {

// One command that may write, in a snapshot of its own.
void execute(const char* command);

// Raises 25006, in the name of the called function, on a standby or in a read-only transaction.
void check_writable(const pg::Call& call);

}  // namespace hierarchy::named
