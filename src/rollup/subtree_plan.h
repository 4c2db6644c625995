// The set-up of hierarchy_descendants_aggregate(), from its arguments.
// The rows of hierarchy_descendants_aggregate().
#pragma once

#include "measure/measure_plan.h"
#include "rollup/partial.h"
#include "rollup/roll_up.h"

namespace hierarchy::rollup {

class SubtreePlan : public measure::MeasurePlan {
public:
    static constexpr int kTypeColumn = 0;
    static constexpr int kFirstGroupColumn = 1;

    explicit SubtreePlan(const pg::Call& call);

    static RowTypes added_rows_of(const pg::Call& call);
    [[nodiscard]] bool is_grouped() const { return !group_types.empty(); }

    // Whether any result takes in nodes outside the selected subtrees.
    [[nodiscard]] bool measures_all() const { return (added_rows & ~bit_of(kSubtotal)) != 0; }

    RowTypes added_rows;

    // One for each expression of group_by, and one for a constant. Without that, a group of NULLs
    // would be a NULL key.
    Array<rows::KeyType> group_types;

    Feed plain;
    std::optional<Feed> partial;
    sql::SelectList held;  // of the joined rows

private:
    Array<sql::Column> list_with_groups(const pg::Call& call, sql::Source& scope);
    void list_joined(const pg::Call& call, const sql::Source& facts, const char* text);
};

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan);

}  // namespace hierarchy::rollup
