// The rows of hierarchy_visible().
#pragma once

#include "visible/visible_plan.h"

namespace hierarchy::visible {

pg::Cursor& visible_rows(const pg::Call& call, const Plan& plan);

}  // namespace hierarchy::visible
