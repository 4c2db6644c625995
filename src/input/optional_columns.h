// Gives a function the columns that the generator returns only if they are listed: hierarchy_path,
// hierarchy_sibling_rank and hierarchy_child_count.
#pragma once

#include "rows/column_list.h"

namespace hierarchy::input {

// If the source is a call of the generator, and `call` asks for such columns that it does not list:
// the same call with those as hidden columns. Else the source itself. `offers` are the generator's,
// or null if they are not known yet.
sql::Source& with_optional_columns(sql::CallPlan& plan, const pg::Call& call, sql::Source& source,
                                   const rows::Offers* offers);

}  // namespace hierarchy::input
