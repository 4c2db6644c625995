// hierarchy_contains(): whether a key lies at or below another in the table NULL::some_table.
#pragma once

#include "input/table_walk.h"

namespace hierarchy::navigate {

// The table of such a call. It lasts as long as the call's memory.
const input::WalkedTable& table_to_climb(const pg::Call& call);

// The answer from a climb of its own.
bool contains(const pg::Call& call);

// The answer with the help of the query's earlier calls, or nothing if it needs its own climb.
std::optional<bool> contains_as_remembered(FunctionCallInfo info);

}  // namespace hierarchy::navigate
