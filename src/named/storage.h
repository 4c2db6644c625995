// The stored rows of a materialized hierarchy.
#pragma once

#include "named/builder.h"
#include "named/owner.h"

namespace hierarchy::named {

// Makes and fills the table, from the member "live", and the main view over it.
void add_storage(const pg::Call& call, Builder& builder, std::span<const pg::Offer> columns,
                 const pg::Expression& node_id);

// Whose rights the rows are computed with.
Owner storage_owner(const Named& named);

}  // namespace hierarchy::named
