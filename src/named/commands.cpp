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

}  // namespace hierarchy::named
