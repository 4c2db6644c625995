// Runs SQL commands.
#pragma once

#include "pg/server.h"

namespace hierarchy::named {

// One command that may write, in a snapshot of its own.
void execute(const char* command);

}  // namespace hierarchy::named
