// Says in an error's CONTEXT which argument it came from.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

struct Blame {
    const char* arguments;  // as in: argument "start_where"
    const char* sql;        // the text that an error's position refers to, if any
};

void report_blame(Blame blame);

template <typename Body>
void with_blame(Blame blame, Body body) {
    with_error_context([blame] { report_blame(blame); }, body);
}

template <typename Body>
void blame_argument(const char* name, const char* sql, Body body) {
    with_blame({psprintf("argument \"%s\"", name), sql}, body);
}

}  // namespace hierarchy::pg
