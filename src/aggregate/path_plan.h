// The set-up of hierarchy_ancestors_aggregate(), from its arguments.
#pragma once

#include "aggregate/aggregate_plan.h"

namespace hierarchy::aggregate {

class PathPlan : public Plan {
public:
    enum Argument : std::uint8_t { kStartWhere = kMeasuresArgument + 1, kNodeWhere, kParams };

    explicit PathPlan(const pg::Call& call);

    int start_id = -1;
    bool has_start = false;
    bool has_selection = false;

    // The plan selects by node_where, or else by start_where. With both, this is the latter's
    // column.
    int is_start = -1;
};

}  // namespace hierarchy::aggregate
