// The stored rows of a materialized hierarchy.
#pragma once

#include "generator/definition.h"
#include "named/builder.h"
#include "named/owner.h"

namespace hierarchy::named {

// Makes and fills the table, from the member "live", and the main view over it.
void add_storage(const pg::Call& call, Builder& builder, std::span<const pg::Offer> columns,
                 const generator::Definition& definition);

// Whose rights the rows are computed with.
Owner storage_owner(const Named& named);

// Comes before the snapshot in which the rows are computed, within as_owner(). It locks the source.
// If the typed functions parse node_id, it has that written so that every session reads it alike.
void prepare_to_store(const pg::Call& call, const Named& named, bool is_key_parsed);

// Raises 40001 if the query gives one text in the transaction's snapshot and another by now.
void check_unchanged(const pg::Call& call, const char* query, const char* detail);

}  // namespace hierarchy::named
