// Makes a statement lock the tables that its calls will read, as it does those that it names.
#pragma once

#include "pg/server.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace hierarchy::planner {

// For a call whose arguments the planner has just simplified.
void lock_sources(PlannerInfo* root, FuncExpr* call);

// Locks the relations now and before each use of the plan, which a change to one makes out of date.
void lock_with_plan(PlannerInfo* root, const List* relations);

// Whether lock_with_plan() made the entry, so that the plan itself does not read it.
bool is_only_locked(const RangeTblEntry& entry);

}  // namespace hierarchy::planner
