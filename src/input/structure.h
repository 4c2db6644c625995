// Opens the source of a function that takes a hierarchy, and checks that it is one, or a graph.
// Parent-child rows with keys stand for the hierarchy that the generator makes of them.
#pragma once

#include "sql/plan_cache.h"

namespace hierarchy::input {

inline constexpr const char* kTakesGraphs = nullptr;

// The hint for the functions that show a node at one place.
inline constexpr const char* kUnfoldHint =
    "To show a node under each of its parents, pass hierarchy_query() with multiple_parents => "
    "'allowed', and for a table of links edge_list => true. To show each node once, use "
    "hierarchy_draw() with format => 'dot' or 'mermaid'.";

// A graph is refused with `graph_hint`, unless that is kTakesGraphs. To be called before fragments
// are read, whose errors would hide the cause.
sql::Source& open_structure(sql::CallPlan& plan, const pg::Call& call, const char* graph_hint);

}  // namespace hierarchy::input
