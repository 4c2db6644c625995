// The rows of a generated hierarchy.
#pragma once

#include "generator/generator_plan.h"

namespace hierarchy::generator {

pg::Cursor& rows_of(const pg::Call& call, const Plan& plan, const pg::RowStore& store,
                    const core::Hierarchy& hierarchy, const Periods* periods);

}  // namespace hierarchy::generator
