// Decides whether a guard's keys may be evaluated for the current writer.
//
// The guard evaluates them on every row that it meets, with the writer's rights. A key that the
// table's owner has chosen, by making it a column or by indexing it, may meet rows that are hidden
// from the writer. Any other could give their values away, in an error or to a function.
#pragma once

#include "guard/guard_keys.h"

namespace hierarchy::guard {

// Why the writer is refused. Both are null if it is not.
struct Objection {
    const char* detail = nullptr;
    const char* hint = nullptr;
};

// `leaves` are the OIDs of the tables that hold the rows, which must be locked.
Objection objection_to(const Keys& keys, Relation table, const List* leaves);

// Whether the current user may read these columns, as pull_varattnos() numbers them, in every row.
bool may_read_all_rows(Oid table, const Bitmapset* columns);

Bitmapset* columns_in(Node* expression);

}  // namespace hierarchy::guard
