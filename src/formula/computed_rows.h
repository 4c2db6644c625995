// The result of hierarchy_compute().
#pragma once

#include "formula/compute_plan.h"

namespace hierarchy::formula {

// Works out the formulas for the selected nodes, and for as many others as those depend on.
pg::Cursor& compute_rows(const pg::Call& call, const ComputePlan& plan);

}  // namespace hierarchy::formula
