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

std::uint64_t Command::run(std::span<const pg::Parameter> parameters) const {
    check_spi(SPI_connect());
    if (plan_ == nullptr) {
        SPIPlanPtr plan =
            SPI_prepare_cursor(sql_, static_cast<int>(types_.size()),
                               const_cast<Oid*>(types_.data()), CURSOR_OPT_GENERIC_PLAN);
        if (plan == nullptr) {
            check_spi(SPI_result);
        }
        check_spi(SPI_keepplan(plan));
        pg::on_reset(
            context_, [](void* kept) { SPI_freeplan(static_cast<SPIPlanPtr>(kept)); }, plan);
        plan_ = plan;
    }
    SPIExecuteOptions options{};
    options.params = pg::Params().bind(parameters);
    check_spi(SPI_execute_plan_extended(plan_, &options));
    const std::uint64_t count = SPI_processed;
    check_spi(SPI_finish());
    return count;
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
