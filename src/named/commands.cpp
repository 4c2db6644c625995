#include "named/commands.h"

#include "pg/syntax.h"

extern "C" {
#include "executor/spi.h"
#include "utils/guc.h"
}

namespace hierarchy::named {

void execute(const char* command) {
    pg::parse_statement(command);
    SPI_connect();
    if (const int result = SPI_execute(command, false, 0); result < 0) {
        elog(ERROR, "SPI failed: %s", SPI_result_code_string(result));
    }
    SPI_finish();
}

// After an error, the server undoes all of this by itself.
Identity become(Oid owner) {
    Identity caller{};
    GetUserIdAndSecContext(&caller.user, &caller.security_context);
    SetUserIdAndSecContext(owner, caller.security_context | SECURITY_LOCAL_USERID_CHANGE |
                                      SECURITY_RESTRICTED_OPERATION);
    caller.settings_level = NewGUCNestLevel();
    set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET, PGC_S_SESSION,
                      GUC_ACTION_SAVE, true, 0, false);
    return caller;
}

void resume(const Identity& identity) {
    AtEOXact_GUC(false, identity.settings_level);
    SetUserIdAndSecContext(identity.user, identity.security_context);
}

}  // namespace hierarchy::named
