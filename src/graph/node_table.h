// What the constraints of a table of links say about its nodes.
#pragma once

#include "links/association.h"

namespace hierarchy::graph {

// The table that some columns of a source refer to, and its columns in the order of those.
struct Reference {
    Oid table;
    const char* columns;
};

// Of the foreign key on one side of the links. With a valid `table`, only one to that table counts.
// Raises if there are several to different tables.
std::optional<Reference> find_reference(const sql::Source& source,
                                        const links::Association& association,
                                        sql::Expression links::KeyPart::*side, Oid table);

// Whether an index keeps two rows of the source from having the same node_id.
bool has_unique_node_id(const sql::Source& source, const links::Association& association);

}  // namespace hierarchy::graph
