// Has the server aggregate the facts before they are joined, in parallel if it can.
//
// Facts that agree in the columns that join_on reads match the same nodes. So they can be grouped
// by those columns first, if the measures read only facts and a partial result can be taken
// further.
#pragma once

#include "measure/join.h"
#include "measure/measure.h"

namespace hierarchy::rollup {

// A way to get the measures' inputs.
struct Feed {
    Array<measure::Measure> measures;
    Array<int> group_columns;
    const measure::Join* join = nullptr;  // null where each node is its own one row
};

// A feed of partial results with the same outcome as `plain`, if there is one.
std::optional<Feed> partial_feed(const Feed& plain, const measure::Join::Scope& scope,
                                 const sql::Expression& condition,
                                 std::span<const sql::Column> groups);

}  // namespace hierarchy::rollup
