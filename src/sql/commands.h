// Runs SQL commands.
#pragma once

#include "pg/call.h"

namespace hierarchy::sql {

// One command that may write, in a snapshot of its own.
// It may have one parameter, and read `rows` by their name.
void execute(const char* command, std::optional<pg::Parameter> parameter = std::nullopt,
             EphemeralNamedRelation rows = nullptr);

// The rows of a query as text, in the same way. No value may be NULL.
Array<Array<const char*>> rows_of(const char* query);

// Raises 25006, in the name of the called function, on a standby or in a read-only transaction.
void check_writable(const pg::Call& call);

}  // namespace hierarchy::sql
