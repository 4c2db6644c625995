// Judges whether a walk should make way for a scan.
//
// A walk costs about what a recursive query does, so it is never much the wrong choice, whereas a
// needless scan can cost any multiple of it. So a scan is priced at the most that it may cost: all
// the pages that the tables have now, with the source's conditions evaluated for each row. No
// estimate of what a condition selects comes into it, and nothing that an earlier call found.
#pragma once

#include "links/source_queries.h"

namespace hierarchy::links {

// All costs are in rows of a plain scan.
class WalkCost {
public:
    static constexpr double kLeastBudget = 10'000;

    // `lookup` is how the source is read for one key. A scan is taken to cost at least
    // `least_budget`, so a small walk does not even look at the size of the tables.
    WalkCost(const SourceQueries& queries, const sql::Access& lookup,
             double least_budget = kLeastBudget);

    void add_row() { spent_ += kRowCost; }
    void add_probes(Id count) { spent_ += count * probe_cost_; }
    void add_query() { spent_ += kQueryCost; }

    // Whether a scan costs less than following so many more keys. Since more keys may turn up for
    // ever, it is also favoured once the walk has cost as much as two.
    bool favours_scan(double keys_ahead) {
        return exceeds_scan(std::max(keys_ahead * (probe_cost_ + kRowCost), spent_ / 2));
    }

    bool has_cost_a_scan() { return exceeds_scan(spent_); }

private:
    static constexpr double kRowCost = 5;  // fetched through an index
    static constexpr double kQueryCost = 100;

    bool exceeds_scan(double cost) { return cost > least_budget_ && cost > scan_cost(); }
    double scan_cost();

    const SourceQueries* queries_;
    const sql::Access* lookup_;
    double least_budget_;
    double probe_cost_;
    double spent_ = 0;
    std::optional<double> scan_cost_;
};

}  // namespace hierarchy::links
