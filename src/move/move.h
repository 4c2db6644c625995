// Puts a row at a place among its new siblings.
#pragma once

#include "pg/call.h"

namespace hierarchy::move {

void move_row(const pg::Call& call);

}  // namespace hierarchy::move
