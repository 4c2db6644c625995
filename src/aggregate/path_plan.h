// The set-up of hierarchy_ancestors_aggregate(), from its arguments.
#pragma once

#include "aggregate/aggregate_plan.h"

namespace hierarchy::aggregate {

class PathPlan : public Plan {
public:
    enum Argument : std::uint8_t { kStartWhere = kMeasuresArgument + 1, kNodeWhere, kParams };

    explicit PathPlan(const pg::Call& call);

    int start_id = -1;
    int is_start = -1;
};

}  // namespace hierarchy::aggregate
