// The arguments join_source, join_on and group_by: where the rows that are measured come from.
#pragma once

#include "measure/join.h"
#include "measure/measure_plan.h"

namespace hierarchy::measure {

// A way to get the measures' inputs.
struct Feed {
    Array<Measure> measures;
    Array<int> group_columns;
    const Join* join = nullptr;  // null where each node is its own one row
};

class FeedPlan : public MeasurePlan {
public:
    [[nodiscard]] bool is_grouped() const { return !group_types.empty(); }

    // One for each expression of group_by, and one for a constant. Without that, a group of NULLs
    // would be a NULL key.
    Array<rows::KeyType> group_types;

    Feed plain;
    std::optional<Feed> partial;  // with the same outcome, from facts that are totalled first
    const sql::SelectList* held = nullptr;  // of the joined rows

protected:
    explicit FeedPlan(const pg::Call& call, const char* graph_hint = input::kUnfoldHint);

    // Offers each group as the computed column `first_measure`, and counts that on.
    void read_groups(const pg::Call& call, sql::Source& scope, rows::Offers& offers);

    // Makes the feeds, once the groups and the measures are known. `kept` are further columns of
    // the joined rows that are to be held.
    void plan_feeds(const pg::Call& call, Join::Unmatched unmatched,
                    const sql::SelectList& kept = {});

    const sql::Source* facts_ = nullptr;  // null without a join
    sql::Source* scope_ = &node_;         // "node", and beside it any "fact"
    const char* join_blame_ = R"(argument "join_source", "join_on" or "measures")";
    sql::Expression condition_{};
    Array<sql::Column> groups_;
};

}  // namespace hierarchy::measure
