// Reads from a plan, without running it, how it gets at its rows and what privileges it needs.
#pragma once

#include "pg/server.h"
#include "sql/statement.h"

namespace hierarchy::sql {

// Parameters up to `own_count` are the caller's, and the rest are the extra ones.
Access access_of(const PlannedStmt& planned, int own_count);

// Raises unless the current user may read all that the plan does.
//
// The executor's own check will not serve. It calls a hook whose users, such as pgaudit, take for
// granted that an executor is starting and that the tables are about to be read.
void check_privileges(const PlannedStmt& plan);

// The planner adds a call's tables to the statement's range table under this name, only to have
// them locked.
inline constexpr const char* kOnlyLockedAlias = "*hierarchy source*";
bool is_only_locked(const RangeTblEntry& entry);

// The node, if it is the custom scan of a call of ours. That call is its first custom expression.
inline constexpr const char* kScanName = "Hierarchy";
const CustomScan* as_our_scan(const Plan* plan);

}  // namespace hierarchy::sql
