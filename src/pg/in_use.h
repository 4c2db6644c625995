// Keeps a transaction from changing what the rows of an unfinished call still refer to.
//
// A call copies the rows that it reads, but a composite value can only be understood through its
// type, and a long value stays in its table's TOAST storage. The server refuses to alter, truncate
// or drop a relation that is open, so those relations are kept open until the calling query ends.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

// Adds to `relations` those that define the composite types in a type, however deeply nested.
List* add_row_types(List* relations, Oid type);

// What one call refers to. It allocates in the context that it was made in.
class InUse {
public:
    void add_type(Oid type);
    void add_relations(const List* relations);
    void add_toast_table(Oid toast_table);

    // Opens the relations, unless an earlier call at the same place in the query has. `opened` is
    // null at first, and is for this function alone.
    void keep_open(EState* query, List**& opened) const;

private:
    MemoryContext context_ = CurrentMemoryContext;
    List* relations_ = NIL;
    List* toast_tables_ = NIL;
};

}  // namespace hierarchy::pg
