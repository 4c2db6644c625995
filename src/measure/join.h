// Joins the nodes, which have been read, to the facts. The server plans the join.
#pragma once

#include "input/nodes.h"

namespace hierarchy::measure {

// A column of the joined rows: the node's number in the outline. NULL if a fact matches no node.
inline constexpr sql::Expression kNodeNumber{"\"hierarchy node\"", INT4OID};

class Join {
public:
    struct Scope {
        const sql::Source& nodes;
        const sql::Source& facts;
        const sql::Source& both;  // "node" and "fact" side by side
        const char* blame;
    };

    // Which of them have a joined row even where nothing matches.
    struct Unmatched {
        bool nodes;
        bool facts;
    };

    // Each joined row has the `columns`. Adds to `node_reads` the nodes' columns that are needed.
    Join(const Scope& scope, const sql::Expression& condition, const sql::SelectList& columns,
         Unmatched unmatched, sql::SelectList& node_reads);

    // The same join with other facts and columns, which need no other columns of the nodes.
    [[nodiscard]] const Join& over(const char* facts, const sql::SelectList& columns) const;

    // The same join, with the facts of all the nodes' keys fetched by one index scan, which reads
    // each page once. Null unless the condition equates a column of each side.
    [[nodiscard]] const Join* in_one_scan() const { return in_one_scan_; }

    // What follows FROM for the facts, with only the columns that the join reads.
    [[nodiscard]] const char* facts() const { return facts_; }

    // How many facts the planner expects there to be.
    [[nodiscard]] double fact_count() const { return all_facts_->access().rows; }

    // The best join depends on the number of nodes. With many, it is planned for each call.
    [[nodiscard]] const sql::Statement& prepare(const pg::Call& call, Id node_count,
                                                bool may_run_parallel) const;

    // Joins the `measured` nodes. Calls `receive` with each row and its node, or kNone for a fact
    // that matches no node.
    template <typename Receive>
    void run(const pg::Call& call, const sql::Statement& statement, const input::Nodes& nodes,
             std::span<const Id> measured, Receive receive) const {
        Tuplestorestate* rows = store_nodes(call.memory, nodes, measured);
        std::uint64_t count = 0;
        statement.run(
            call, {},
            [&](TupleTableSlot* row) {
                ++count;
                receive(row, row->tts_isnull[number_] ? kNone
                                                      : DatumGetUInt32(row->tts_values[number_]));
                return true;
            },
            rows);
        tuplestore_end(rows);
        call.note({is_grouped_ ? pg::ReadMethod::kGrouped : pg::ReadMethod::kJoined, count, nullptr,
                   "join_source"});
    }

private:
    // For a few nodes, planning would cost as much as the join. So a statement is kept for each
    // power of two up to this one.
    static constexpr int kLastKeptPower = 8;

    void write_sql();
    Tuplestorestate* store_nodes(pg::Memory& memory, const input::Nodes& nodes,
                                 std::span<const Id> measured) const;

    const char* condition_;
    const char* blame_;
    const char* nodes_ = nullptr;
    const char* facts_ = nullptr;
    const sql::SelectList* columns_;
    int number_ = 0;
    Unmatched unmatched_;
    bool is_hashable_ = false;
    bool is_volatile_;
    bool is_grouped_ = false;
    Array<int> node_columns_;
    TupleDesc node_shape_ = nullptr;
    const char* sql_ = nullptr;
    const Join* in_one_scan_ = nullptr;
    const sql::Statement* all_facts_ = nullptr;
    MemoryContext context_ = CurrentMemoryContext;

    // By whether it may run in parallel, and by the power. Each is made on first use.
    mutable std::array<std::array<const sql::Statement*, kLastKeptPower + 1>, 2> kept_{};
};

// The planner has no statistics on the nodes, and would take 200 for the number of their keys.
void install_node_statistics();

}  // namespace hierarchy::measure
