// The rows of a generated hierarchy.
#pragma once

#include "generator/generation.h"
#include "generator/generator_plan.h"

namespace hierarchy::generator {

pg::Cursor& rows_of(const pg::Call& call, const Plan& plan, const Generated& generated);

}  // namespace hierarchy::generator
