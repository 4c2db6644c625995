// Gives a column list to each call of ours in a source that has none.
#pragma once

#include "pg/params.h"

namespace hierarchy::pg {

// `from` is checked text that can follow FROM.
const char* with_column_lists(const Params& params, const char* argument, const char* from);

}  // namespace hierarchy::pg
