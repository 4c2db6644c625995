// What hierarchy_descendants(), hierarchy_ancestors() and hierarchy_siblings() share.
#pragma once

#include "core/navigate.h"
#include "pg/call.h"
#include "sql/columns.h"

namespace hierarchy::navigate {

pg::Cursor& navigate(const pg::Call& call, core::Direction direction);
double estimate(const pg::Call& call, core::Direction direction);
Array<sql::Column> navigator_columns(const pg::Call& call);

// Of a distance bound that has the other direction's sign; once, though many rows make the mistake.
void warn_of_wrong_sign(const pg::Call& call, core::Direction direction);

}  // namespace hierarchy::navigate
