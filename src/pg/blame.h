// Says in an error's CONTEXT which argument it came from.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

struct Blame {
    const char* arguments;  // as in: argument "start_where"
    const char* sql;        // the text that an error's position refers to, if any
};

void report_blame(void* blame);

template <typename Body>
void with_blame(Blame blame, Body body) {
    ErrorContextCallback callback{error_context_stack, report_blame, &blame};
    error_context_stack = &callback;
    body();
    error_context_stack = callback.previous;
}

template <typename Body>
void blame_argument(const char* name, const char* sql, Body body) {
    with_blame({psprintf("argument \"%s\"", name), sql}, body);
}

}  // namespace hierarchy::pg
