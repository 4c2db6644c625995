// The set-up of hierarchy_descendants_aggregate(), from its arguments.
#pragma once

#include "aggregate/join.h"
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
    };

    static constexpr int kTypeColumn = 0;

    explicit SubtreePlan(const pg::Call& call);

    static pg::Array<RowType> added_rows_of(const pg::Call& call);

    [[nodiscard]] bool adds(RowType type) const { return std::ranges::count(added_rows, type) > 0; }

    pg::Array<RowType> added_rows;
    const Join* join = nullptr;
    pg::SelectList held;

private:
    void list_joined(const pg::Call& call, pg::Offers& offers, const pg::Source& facts,
                     const char* text);
};

}  // namespace hierarchy::aggregate
