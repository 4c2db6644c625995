// Refuses a write after which a row would be its own ancestor.
#pragma once

#include "pg/server.h"

namespace hierarchy::guard {

// For each row that an AFTER trigger fires for.
void check_row(FunctionCallInfo info);

}  // namespace hierarchy::guard
