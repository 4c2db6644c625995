// The set-up of hierarchy_descendants_aggregate(), from its arguments.
#pragma once

#include "aggregate/aggregate_plan.h"
#include "aggregate/partial.h"
#include "aggregate/roll_up.h"

namespace hierarchy::aggregate {

class SubtreePlan : public Plan {
public:
    enum Argument : std::uint8_t {
        kNodeWhere = kMeasuresArgument + 1,
        kJoinSource,
        kJoinOn,
        kWithSubtotal,
        kWithBalance,
        kWithNotMatched,
        kWithTotal,
        kParams,
        kGroupBy,
    };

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
    pg::Array<pg::KeyType> group_types;

    Feed plain;
    std::optional<Feed> partial;
    pg::SelectList held;  // of the joined rows

private:
    pg::Array<pg::Column> list_with_groups(const pg::Call& call, pg::Source& scope);
    void list_joined(const pg::Call& call, const pg::Source& facts, const char* text);
};

}  // namespace hierarchy::aggregate
