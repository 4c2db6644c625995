// A query over a source, read through SPI: read-only, in the caller's snapshot, row by row.
#pragma once

#include "pg/call.h"
#include "sql/expression.h"
#include "sql/receiver.h"

extern "C" {
#include "executor/spi.h"
}

namespace hierarchy::sql {

// Raises if an SPI function returned an error code.
void check_spi(int result);

// How the server would run a statement.
struct Access {
    double rows = 0;
    Cost cost = 0;
    Cost startup_cost = 0;    // a part of that
    bool is_foreign = false;  // it reads a foreign table
    bool is_sorted = false;   // it sorts what it reads

    // The extra parameters drive an index or a foreign scan, and nothing else that the statement
    // reads is costly: it pays to run it many times.
    bool is_probe = false;

    // It reads no large table but through an index, for each row of another.
    bool is_indexed_join = false;

    // A unique index shows that it gives at most one row.
    bool is_unique = false;

    // The most that a node's conditions and columns cost for each row.
    Cost row_cost = 0;

    // Those whose statistics the estimate may have come from, through nested calls too.
    const List* relations = NIL;
};

// Runs `body`, during which each Statement::access() adds its relations to the list.
void collect_estimated_relations(List** relations, FunctionRef<void()> body);

// It belongs to the memory context that it was made in, and its plan is freed with that.
class Statement {
public:
    struct Options {
        const char* blame = "argument \"source\"";

        // Parameters after the caller's. A statement with any is run many times for few rows, so
        // it keeps one plan and never sets off JIT or parallel workers.
        std::span<const Oid> extra_types = {};

        bool may_stop_early = false;
        bool may_run_parallel = true;

        // The shape of a relation that the statement names, and whose rows each run supplies.
        const EphemeralNamedRelationMetadataData* named = nullptr;
    };

    // The rows must have the types of `columns`, unless that is empty.
    Statement(const pg::Params& params, const char* sql, std::span<const Expression> columns,
              const Options& options);
    Statement(const Statement&) = delete;

    // Hands each row to `receive` until that returns false. It runs in a context that does not
    // outlast the statement.
    void run(const pg::Call& call, std::span<const pg::Parameter> extra, Receive receive,
             Tuplestorestate* named_rows = nullptr) const;

    [[nodiscard]] const Access& access() const;

    // A copy of the plan for all parameters. Raises unless the current user may run it.
    [[nodiscard]] PlannedStmt* generic_plan() const;

    // All that it reads, through views, partitions and nested calls. This needs no privilege.
    [[nodiscard]] const List* relations() const;

    // Locks what the statement reads, which also brings in word of changes to it.
    void lock() const;

    // Its queries, with views and policies written in. They last until the catalogs change.
    [[nodiscard]] List* queries() const;

    [[nodiscard]] bool is_volatile() const;

    // Whether it has a function in a FROM clause, in a view too.
    [[nodiscard]] bool scans_function() const;

private:
    friend class Lookup;

    template <typename Look>
    void look_at_plan(Look look) const;
    [[nodiscard]] CachedPlanSource* plan_source() const;
    void connect(Tuplestorestate* named_rows = nullptr) const;
    void note_row_types(const pg::Call& call) const;

    const char* sql_;
    std::span<const Expression> columns_;
    Options options_;
    Array<Oid> types_;
    int own_count_;
    MemoryContext context_;

    // Made on first use.
    mutable SPIPlanPtr plan_ = nullptr;
    mutable std::optional<Access> access_;
    mutable std::optional<bool> is_volatile_;
    mutable std::optional<const List*> row_types_;
};

}  // namespace hierarchy::sql
