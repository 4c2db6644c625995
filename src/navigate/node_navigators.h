// What hierarchy_descendants(), hierarchy_ancestors() and hierarchy_siblings() share.
// The WARNING about a distance bound that has the other direction's sign.
#pragma once

#include "core/navigate.h"
#include "pg/call.h"
#include "rows/column_list.h"
#include "sql/columns.h"

namespace hierarchy::navigate {

pg::Cursor& navigate(const pg::Call& call, core::Direction direction);
double estimate(const pg::Call& call, core::Direction direction);
Array<sql::Column> navigator_columns(const pg::Call& call);

// For ancestors or descendants. A mistake that a statement makes for many rows is reported once.
void warn_of_wrong_sign(const pg::Call& call, core::Direction direction, std::optional<int32> from,
                        std::optional<int32> to);

}  // namespace hierarchy::navigate
