// Reads from a plan how a statement gets at its rows.
#pragma once

#include "sql/statement.h"

namespace hierarchy::pg {

// Parameters up to `own_count` are the caller's, and the rest are the extra ones.
Access access_of(const PlannedStmt& planned, int own_count);

}  // namespace hierarchy::pg
