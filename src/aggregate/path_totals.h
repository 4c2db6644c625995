// The rows of hierarchy_ancestors_aggregate().
#pragma once

#include "aggregate/path_plan.h"

namespace hierarchy::aggregate {

pg::Cursor& measure_paths(const pg::Call& call, const PathPlan& plan);

}  // namespace hierarchy::aggregate
