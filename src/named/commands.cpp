#include "named/commands.h"

#include "sql/statement.h"
#include "sql/syntax.h"

namespace hierarchy::named {

void execute(const char* command) {
    pg::parse_statement(command);
    pg::check_spi(SPI_connect());
    pg::check_spi(SPI_execute(command, false, 0));
    pg::check_spi(SPI_finish());
}

void check_writable(const pg::Call& call) {
    PreventCommandIfReadOnly(psprintf("%s()", get_func_name(call.arguments.function())));
}

}  // namespace hierarchy::named
