// Reads only a part of a source, by following its keys up or down from some rows.
//
// Each key is asked for once in each direction, so shared parts and cycles never multiply the work.
// How much there is to read cannot be known beforehand. So a walk has a budget, counted in rows of
// a plain scan, and gives up when that is spent or clearly will be. Its caller then scans.
#pragma once

#include "links/keyed_rows.h"
#include "sql/lookup.h"

namespace hierarchy::links {

// What a walk is going to do.
struct Route {
    bool goes_up = false;
    bool goes_down = false;
    double least_budget = 10'000;  // If it is infinite, the walk is made even without an index.
};

class KeyWalk {
public:
    static constexpr std::int64_t kAllLevels = PG_INT64_MAX;

    KeyWalk(const pg::Call& call, const SourceQueries& queries, Periods* periods = nullptr);

    // Runs `steps`, if the source has the indexes for the route, and tells EXPLAIN ANALYZE. Returns
    // whether they came to their end. If not, the source has to be scanned.
    bool attempt(const Route& route, FunctionRef<void()> steps);

    // The keys whose rows climb() is to read, and those whose children descend() is to read.
    rows::ValueSet& upward() { return up_.keys; }
    rows::ValueSet& downward() { return down_.keys; }

    // Reads the rows that meet the start condition, and adds their keys to downward().
    void read_roots();

    // Reads the rows of the upward keys, then those of their parent keys, and so on. If `goals` is
    // given, it stops at the first row whose key or parent key is among them, and returns true.
    bool climb(std::int64_t levels, rows::ValueSet* goals = nullptr);

    // Reads the children of the downward keys, then theirs, and so on. A row that climb() has read
    // is not read again.
    void descend(std::int64_t levels);

    // In place of read_roots() and descend(), for a collapsible tree; the source needs a lookup by
    // parent key. `levels_below(row, inherited)` says how many levels are open below a row. Of a
    // closed row, one child is read. Returns the number of roots, which come first.
    Id unfold(std::int64_t top_levels,
              FunctionRef<std::int64_t(const TupleTableSlot*, std::int64_t)> levels_below);

    // For each row that a step reads. Returns whether the walk goes on.
    bool count_row() {
        ++rows_read_;
        return spend(kRowCost);
    }

    // Any further steps do nothing.
    void give_up() { has_given_up_ = true; }

    KeyedRows& rows() { return rows_; }

private:
    // What a row that is fetched through an index, a probe and a whole query cost.
    static constexpr double kRowCost = 5;
    static constexpr double kProbeCost = 5;
    static constexpr double kQueryCost = 100;

    // The keys of one direction. Those before `asked` have been asked for.
    struct Frontier {
        const KeyQueries& queries;
        rows::ValueSet keys;
        Id asked = 0;
    };

    bool spend(double cost);
    void follow(Frontier& frontier, std::int64_t levels, sql::Receive receive);
    void ask_by_key(sql::Lookup& lookup, Frontier& frontier, double cost, bool is_last_level,
                    sql::Receive receive);
    void ask_by_arrays(Frontier& frontier, sql::Receive receive);
    bool keep_child(const TupleTableSlot* row, bool is_start);

    const pg::Call& call_;
    const SourceQueries& queries_;
    KeyedRows rows_;
    Frontier up_;
    Frontier down_;
    KeyBuffer key_;
    double budget_ = 0;
    std::uint64_t rows_read_ = 0;
    bool has_given_up_ = false;
    bool has_met_goal_ = false;
};

}  // namespace hierarchy::links
