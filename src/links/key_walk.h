// Reads only a part of a source, by following its keys up or down from some rows.
//
// Each key is asked for once in each direction, so shared parts and cycles never multiply the work.
// How much there is to read cannot be known beforehand. So a walk gives up when the keys that it
// has found and not yet followed cost more than a scan, which its caller then makes.
#pragma once

#include "links/keyed_rows.h"
#include "links/walk_cost.h"
#include "sql/lookup.h"

namespace hierarchy::links {

// What a walk is going to do.
struct Route {
    bool goes_up = false;
    bool goes_down = false;

    // As for WalkCost. If it is infinite, the walk needs no index either.
    double least_budget = WalkCost::kLeastBudget;
};

// Where only_where and stop_where are among the columns that are read; -1 if they are not given.
// A row is a slot, or a store and a number.
struct Pruning {
    [[nodiscard]] bool exists() const { return only_column >= 0 || stop_column >= 0; }
    [[nodiscard]] bool passes(const auto&... row) const {
        return only_column < 0 || meets(only_column, row...);
    }
    [[nodiscard]] bool leads_on(const auto&... row) const {
        return passes(row...) && (stop_column < 0 || !meets(stop_column, row...));
    }

    static bool meets(int column, const TupleTableSlot* row) { return rows::is_true(row, column); }
    static bool meets(int column, const rows::RowStore& store, Id row) {
        const NullableDatum value = store.get(row, column);
        return !value.isnull && DatumGetBool(value.value);
    }

    int only_column = -1;
    int stop_column = -1;
};

class KeyWalk {
public:
    static constexpr std::int64_t kAllLevels = PG_INT64_MAX;

    KeyWalk(const pg::Call& call, const SourceQueries& queries, Periods* periods = nullptr);

    // Runs `steps`, if the source has the indexes for the route, and tells EXPLAIN ANALYZE. Returns
    // whether they came to their end. If not, the source has to be scanned.
    bool attempt(const Route& route, FunctionRef<void()> steps);

    // The rows that do not lead on are still read and kept.
    void prune(Pruning pruning) { pruning_ = pruning; }

    // The keys whose rows climb() is to read, and those whose children descend() is to read.
    rows::ValueSet& upward() { return up_.keys; }
    rows::ValueSet& downward() { return down_.keys; }

    // Reads the rows that meet the start condition, and adds their keys to downward().
    void read_roots();

    // Reads the rows of the upward keys, then those of their parent keys, and so on. If `goals` is
    // given, it stops as soon as it is sure to come to one of them, and returns true.
    bool climb(std::int64_t levels, rows::ValueSet* goals = nullptr);

    // Reads the rows of the upward keys, and makes downward keys of those that lead on or have no
    // row.
    void turn_down();

    // Reads the rows of the upward keys, and follows none. Many keys are asked for in one query.
    void fetch();

    // Reads the children of the downward keys, then theirs, and so on. A row that climb() has read
    // is not read again.
    void descend(std::int64_t levels);

    // In place of read_roots() and descend(), for a collapsible tree; the source needs a lookup by
    // parent key. `levels_below(row, inherited)` says how many levels are open below a row. Of a
    // closed row, one child is read. Returns the number of roots, which come first.
    Id unfold(std::int64_t top_levels,
              FunctionRef<std::int64_t(const TupleTableSlot*, std::int64_t)> levels_below);

    // For each row that a step reads. Returns whether the walk goes on.
    bool count_row();

    // Any further steps do nothing.
    void give_up() { has_given_up_ = true; }

    KeyedRows& rows() { return rows_; }

private:
    // The keys of one direction. Those before `asked` have been asked for.
    struct Frontier {
        const KeyQueries& queries;
        rows::ValueSet keys;
        Id asked = 0;
    };

    bool goes_on(Id keys_ahead);
    void follow(Frontier& frontier, std::int64_t levels, sql::Receive receive);
    void ask_by_key(sql::Lookup& lookup, Frontier& frontier, sql::Receive receive);
    void ask_by_arrays(Frontier& frontier, sql::Receive receive);
    bool keep_child(const TupleTableSlot* row, bool is_start);

    const pg::Call& call_;
    const SourceQueries& queries_;
    KeyedRows rows_;
    Frontier up_;
    Frontier down_;
    KeyBuffer key_;
    Pruning pruning_;
    std::optional<WalkCost> cost_;       // unless the budget is infinite
    const Frontier* growing_ = nullptr;  // the one whose new keys will be followed, if any
    std::uint64_t rows_read_ = 0;
    bool has_given_up_ = false;
    bool has_met_goal_ = false;
};

}  // namespace hierarchy::links
