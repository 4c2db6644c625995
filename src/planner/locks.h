// Makes a statement lock the tables that its calls will read, as it does those that it names.
#pragma once

#include "planner/signature.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace hierarchy::planner {

// Has each query keep those tables open while it runs.
void install_source_opening();

// For a call whose arguments the planner has just simplified.
void lock_sources(PlannerInfo* root, FuncExpr* call, const Signature& signature);

// Locks the relations now and before each use of the plan, which a change to one makes out of date.
void lock_with_plan(PlannerInfo* root, const List* relations);

// Whether lock_with_plan() made the entry, so that the plan itself does not read it.
bool is_only_locked(const RangeTblEntry& entry);

}  // namespace hierarchy::planner
