// Runs code with the rights of a hierarchy's owner.
#pragma once

#include "pg/server.h"

namespace hierarchy::named {

struct Owner {
    Oid role;
    bool may_read_row_security;
};

void run_as(const Owner& owner, void (*body)(void*), void* argument);

// Runs `body` as the server runs a materialized view's query: as the owner, with no means of
// leaving anything behind in the session, and with nothing of the caller's on the search path.
template <typename Body>
void as_owner(const Owner& owner, Body body) {
    run_as(
        owner, [](void* argument) { (*static_cast<Body*>(argument))(); }, &body);
}

void install_owner_watch();

}  // namespace hierarchy::named
