// Runs SQL commands, as the caller or as a hierarchy's owner.
#pragma once

#include "pg/server.h"

namespace hierarchy::named {

// One command that may write, in a snapshot of its own.
void execute(const char* command);

struct Identity {
    Oid user;
    int security_context;
    int settings_level;
};

Identity become(Oid owner);
void resume(const Identity& identity);

// Runs `body` as the server runs a materialized view's query: as the owner, with no means of
// leaving anything behind in the session, and with nothing of the caller's on the search path.
template <typename Body>
void as_owner(Oid owner, Body body) {
    const Identity caller = become(owner);
    body();
    resume(caller);
}

}  // namespace hierarchy::named
