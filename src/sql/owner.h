// Runs code with the rights of a hierarchy's owner.
#pragma once

#include "pg/server.h"

extern "C" {
#include "utils/guc.h"
}

namespace hierarchy::sql {

struct Owner {
    Oid role;
    bool may_read_row_security;

    // False while text that another role wrote is analysed. Even that can call a function: reading
    // a literal such as '{1}'::some_domain[] checks the domain's constraints.
    bool may_call_functions = true;
};

// Runs `body` as the server runs a materialized view's query: as the owner, with no means of
// leaving anything behind in the session, and with nothing of the caller's on the search path.
void as_owner(const Owner& owner, FunctionRef<void()> body);

// Changes a setting until the innermost as_owner() or with_setting() ends.
void set_for_now(const char* name, const char* value);

// After an error, the server restores the setting by itself.
template <typename Body>
void with_setting(const char* name, const char* value, Body body) {
    const int level = NewGUCNestLevel();
    set_for_now(name, value);
    body();
    AtEOXact_GUC(true, level);
}

void install_owner_watch();

}  // namespace hierarchy::sql
