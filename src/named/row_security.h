// Finds row security behind a hierarchy's source.
#pragma once

#include "pg/server.h"

namespace hierarchy::named {

// Raises if the view reads, at any depth, a table that has row security.
void refuse_row_security(Oid view);

}  // namespace hierarchy::named
