// The plan and the rows of hierarchy_descendants_aggregate().
#pragma once

#include "rollup/buckets.h"

namespace hierarchy::rollup {

class SubtreePlan : public measure::FeedPlan {
public:
    static constexpr int kTypeColumn = 0;
    static constexpr int kFirstGroupColumn = 1;

    explicit SubtreePlan(const pg::Call& call);

    static RowTypes added_rows_of(const pg::Call& call);

    // Whether any result takes in nodes outside the selected subtrees.
    [[nodiscard]] bool measures_all() const { return (added_rows & ~bit_of(kSubtotal)) != 0; }

    RowTypes added_rows;
};

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan);

}  // namespace hierarchy::rollup
