#include "sql/commands.h"

#include "sql/statement.h"
#include "sql/syntax.h"

namespace hierarchy::sql {

void execute(const char* command, std::optional<pg::Parameter> parameter,
             EphemeralNamedRelation rows) {
    parse_statement(command);
    check_spi(SPI_connect());
    if (rows != nullptr) {
        check_spi(SPI_register_relation(rows));
    }
    SPIExecuteOptions options{};
    options.params = parameter.has_value() ? pg::Params().bind({&*parameter, 1}) : nullptr;
    check_spi(SPI_execute_extended(command, &options));
    check_spi(SPI_finish());
}

Array<Array<const char*>> rows_of(const char* query) {
    MemoryContext context = CurrentMemoryContext;
    Array<Array<const char*>> rows;
    check_spi(SPI_connect());
    check_spi(SPI_execute(query, false, 0));
    pg::in_context(context, [&] {
        for (uint64 i = 0; i < SPI_processed; ++i) {
            auto& row = rows.add({});
            for (int column = 1; column <= SPI_tuptable->tupdesc->natts; ++column) {
                row.add(SPI_getvalue(SPI_tuptable->vals[i], SPI_tuptable->tupdesc, column));
            }
        }
    });
    check_spi(SPI_finish());
    return rows;
}

void check_writable(const pg::Call& call) {
    PreventCommandIfReadOnly(psprintf("%s()", get_func_name(call.arguments.function())));
}

}  // namespace hierarchy::sql
