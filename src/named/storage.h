// The stored rows of a materialized hierarchy: how they are made, refreshed and replicated.
#pragma once

#include "named/builder.h"
#include "sql/owner.h"

namespace hierarchy::named {

// Makes and fills the table, from the member "live", and the main view over it.
void add_storage(const pg::Call& call, Builder& builder, std::span<const rows::Offer> columns,
                 const links::Definition& definition);

// Whose rights the rows are computed with.
sql::Owner storage_owner(const stored::Named& named);

// Comes before the snapshot in which the rows are computed, within as_owner(). It locks the source.
// If the typed functions parse node_id, it has that written so that every session reads it alike.
void prepare_to_store(const pg::Call& call, const stored::Named& named, bool is_key_parsed);

// Raises 40001 if the query gives one text in the transaction's snapshot and another by now.
void check_unchanged(const pg::Call& call, const char* query, const char* detail);

// Brings the stored rows up to date, writing only those that differ.
void refresh(const pg::Call& call, const stored::Named& named);

// A publication that goes by the partition root describes the rows by the anchor, which can have no
// primary key. So the anchor claims all its columns, and the subscriber finds rows by its own key.
void set_replica_identity(const stored::Member& anchor);

void warn_if_published(const stored::Named& named);

// Raises if a subscription writes the rows. Gives what 0.1.0 stored its replica identity.
void prepare_replicated_refresh(const stored::Named& named);

}  // namespace hierarchy::named
