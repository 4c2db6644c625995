// Reads only a part of a source, by following its keys up or down from some rows.
//
// Each key is asked for once in each direction, so shared parts and cycles never multiply the work.
// How much there is to read cannot be known beforehand. So a gathering has a budget, counted in
// rows of a plain scan, and gives up when that is spent or clearly will be.
#pragma once

#include "links/keyed_rows.h"
#include "sql/lookup.h"

namespace hierarchy::links {

class KeyWalk {
public:
    static constexpr std::int64_t kAllLevels = PG_INT64_MAX;

    KeyWalk(const pg::Call& call, const SourceQueries& queries, const Periods* periods,
            double budget);

    // What a walk may spend before it is better to read the whole source.
    static double budget_for(const SourceQueries& queries);

    // The keys whose rows climb() is to read, and those whose children descend() is to read.
    rows::ValueSet& upward() { return upward_; }
    rows::ValueSet& downward() { return downward_; }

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
    template <typename LevelsBelow>
    Id unfold(std::int64_t top_levels, LevelsBelow levels_below) {
        return unfold(
            top_levels,
            [](const TupleTableSlot* row, std::int64_t inherited, void* p) {
                return (*static_cast<LevelsBelow*>(p))(row, inherited);
            },
            &levels_below);
    }

    // Returns whether the budget allows it.
    bool spend_on_row() { return (budget_ -= kRowCost) >= 0; }
    [[nodiscard]] bool has_given_up() const { return budget_ < 0; }

    KeyedRows& keyed_rows() { return keyed_rows_; }

    // Tells EXPLAIN ANALYZE.
    void note(pg::ReadMethod method, std::uint64_t more_rows = 0) const;

private:
    // What a row that is fetched through an index, a probe and a whole query cost.
    static constexpr double kRowCost = 5;
    static constexpr double kProbeCost = 5;
    static constexpr double kQueryCost = 100;

    // The keys of one direction. Those before `asked` have been asked for.
    struct Frontier {
        const KeyQueries* links;
        rows::ValueSet* keys;
        Id* asked;
    };

    template <typename Receive>
    void follow(const Frontier& frontier, std::int64_t levels, Receive receive);
    template <typename Receive>
    void ask_by_key(sql::Lookup& lookup, const Frontier& frontier, double cost, bool is_last_level,
                    Receive receive);
    template <typename Receive>
    void ask_by_arrays(const Frontier& frontier, Receive receive);

    Id unfold(std::int64_t top_levels,
              std::int64_t (*levels_below)(const TupleTableSlot*, std::int64_t, void*),
              void* argument);

    const NullableDatum* key_in(const TupleTableSlot* row, std::span<const int> columns);
    bool keep_child(const TupleTableSlot* row, bool is_start);
    [[nodiscard]] Array<pg::Parameter> key_arrays(const rows::RowStore& keys, Id first,
                                                  Id end) const;

    const pg::Call* call_;
    const SourceQueries* queries_;
    const Periods* periods_;
    KeyedRows keyed_rows_;
    rows::ValueSet upward_;
    rows::ValueSet downward_;
    Id asked_up_ = 0;
    Id asked_down_ = 0;
    Array<NullableDatum> key_;
    double budget_;
    std::uint64_t read_again_ = 0;
    bool is_stopped_ = false;
};

}  // namespace hierarchy::links
