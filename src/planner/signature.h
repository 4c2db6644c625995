// What the planner can tell of a call of any of our reading functions from its declaration.
#pragma once

#include "pg/call.h"

namespace hierarchy::planner {

// The arguments, by position.
struct Signature {
    explicit Signature(Oid function);

    pg::Array<const char*> names;
    pg::Array<int> sources;
    pg::Array<int> texts;  // declared as text: sources, fragments and options
    int params = -1;
};

// `ours` is any function of this extension that reads a source.
bool is_hierarchy_query(Oid function, Oid ours);

// The call with its text arguments evaluated now. Nothing if the parameters' types are unknown.
std::optional<pg::Call> evaluated_call(FuncExpr* expression, const Signature& signature);

}  // namespace hierarchy::planner
