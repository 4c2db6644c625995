// Runs SQL commands.
#pragma once

#include "pg/call.h"

extern "C" {
#include "executor/spi.h"
}

namespace hierarchy::sql {

// One command that may write, in a snapshot of its own.
// It may have one parameter, and read `rows` by their name.
void execute(const char* command, std::optional<pg::Parameter> parameter = std::nullopt,
             EphemeralNamedRelation rows = nullptr);

// A command that writes and is run many times, with one plan for all its parameters. It belongs to
// the memory context that it was made in, and its plan is freed with that.
class Command {
public:
    Command(const char* sql, std::span<const Oid> types) : sql_(sql), types_(types) {}
    Command(const Command&) = delete;

    // Returns the number of rows that it wrote, in a snapshot of its own.
    std::uint64_t run(std::span<const pg::Parameter> parameters) const;

private:
    const char* sql_;
    std::span<const Oid> types_;
    MemoryContext context_ = CurrentMemoryContext;
    mutable SPIPlanPtr plan_ = nullptr;  // made on first use
};

// The rows of a query as text, in the same way. No value may be NULL.
Array<Array<const char*>> rows_of(const char* query);

// Raises 25006, in the name of the called function, on a standby or in a read-only transaction.
void check_writable(const pg::Call& call);

}  // namespace hierarchy::sql
