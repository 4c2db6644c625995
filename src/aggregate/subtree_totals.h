// The rows of hierarchy_descendants_aggregate().
#pragma once

#include "aggregate/subtree_plan.h"

namespace hierarchy::aggregate {

pg::Cursor& measure_subtrees(const pg::Call& call, const SubtreePlan& plan);

}  // namespace hierarchy::aggregate
