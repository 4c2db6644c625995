// Reads back the generator's call that a named hierarchy holds.
#pragma once

#include "stored/catalog.h"

namespace hierarchy::stored {

// The query of a member that is a view or a function.
Query* query_of(const Member& member);

class StoredCall {
public:
    explicit StoredCall(const Named& named);

    // Null where the argument is left out.
    [[nodiscard]] Node* argument(pg::Name which) const;

    // The value of an argument of type text, with its names as the search path needs them.
    [[nodiscard]] const char* text(pg::Name which) const;

    // The one that the call is in.
    [[nodiscard]] const Query* query() const { return query_; }

private:
    const Query* query_;
    const List* arguments_ = NIL;
};

// The column of a materialized hierarchy that holds the same values as its node_id. Null unless the
// source is such a hierarchy, has such a column, and may be read whole.
const char* stored_key_column(const pg::Call& call, const sql::Source& source);

}  // namespace hierarchy::stored
