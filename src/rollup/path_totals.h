// The plan and the rows of hierarchy_ancestors_aggregate().
#pragma once

#include "measure/measure_plan.h"

namespace hierarchy::rollup {

class PathPlan : public measure::MeasurePlan {
public:
    explicit PathPlan(const pg::Call& call);

    int start_id = -1;
    bool has_start = false;
    bool has_selection = false;

    // The plan selects by node_where, or else by start_where. With both, this is the latter's
    // column.
    int is_start = -1;
};

pg::Cursor& measure_paths(const pg::Call& call, const PathPlan& plan);

}  // namespace hierarchy::rollup
