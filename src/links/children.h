// Reads the children of one key in sibling order, and no more of them than are wanted.
//
// An index on the parent key may go on with the first few columns of the sibling order. Rows that
// tie in those are always read together, and are put in their full order in memory. So with no such
// column all the children are read, and with all of them just as many as were asked for.
#pragma once

#include "links/walk_cost.h"
#include "sql/lookup.h"
#include "sql/session.h"

namespace hierarchy::links {

class ChildQueries {
public:
    // The rows have the columns of `queries`, and none fails the condition at `only_column`.
    ChildQueries(const SourceQueries& queries, int only_column);

    // The statements that have the server sort by the first `sorted` columns of order().
    struct Statements {
        int sorted;
        const sql::Statement* all;
        const sql::Statement* from = nullptr;   // the first column is at or past a value
        const sql::Statement* nulls = nullptr;  // it is NULL
    };

    // Those that get the most columns in order from an index. Null if the parent key has none.
    [[nodiscard]] const Statements* indexed() const;

    [[nodiscard]] const SourceQueries& source() const { return queries_; }

    // The order of rows that have the same parent key.
    [[nodiscard]] std::span<const rows::SortColumn> order() const { return order_; }

private:
    const SourceQueries& queries_;
    Array<rows::SortColumn> order_;
    Array<Statements> choices_;  // by their number of sorted columns
};

class ChildReader {
public:
    ChildReader(const pg::Call& call, const ChildQueries& queries, rows::RowStore& store);

    // Appends the children of `key` that follow the stored row `last`, or the first ones for kNone.
    // They are at least `wanted`, unless there are no more. Returns whether more may follow.
    bool read(const NullableDatum* key, Id last, Id wanted, Array<Id>& children);

    // As strcmp(), for two stored siblings.
    int compare(Id a, Id b);

    // Whether a statement that starts now would still run as those that are open.
    [[nodiscard]] bool is_in_same_setting() const { return session_.is_unchanged(); }

    WalkCost& cost() { return cost_; }
    [[nodiscard]] std::uint64_t rows_read() const { return rows_read_; }

    // Ends the open statements. A further read starts them again.
    void close();

private:
    int compare(const TupleTableSlot* row, Id other, int columns);
    bool may_seek(Id last);
    void run(const sql::Statement& statement, sql::Receive receive);

    const pg::Call& call_;
    const ChildQueries& queries_;
    const ChildQueries::Statements& statements_;
    rows::RowStore& store_;
    WalkCost cost_;
    std::uint64_t rows_read_ = 0;
    rows::RowOrder order_;
    Array<NullableDatum> parameters_;  // the key, and the value to seek

    struct Open {
        const sql::Statement* statement;
        sql::Lookup* lookup;
    };
    Array<Open> open_;
    sql::Session session_;
};

}  // namespace hierarchy::links
