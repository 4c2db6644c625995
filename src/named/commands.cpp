#include "named/commands.h"

#include "pg/syntax.h"

extern "C" {
#include "executor/spi.h"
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

}  // namespace hierarchy::named
