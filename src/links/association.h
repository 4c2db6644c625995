// The association from child to parent: which keys are compared, and as what.
#pragma once

#include "rows/key_index.h"
#include "sql/source.h"

namespace hierarchy::links {

struct KeyPart {
    sql::Expression node;  // as written
    sql::Expression parent;
    rows::KeyType type;  // that both are cast to

    // The condition that `node` or `parent` equals `other`, written so that an index can serve it.
    [[nodiscard]] const char* equals(sql::Expression KeyPart::*side, const char* other) const;
};

// The type in which keys of `type` are compared with one more, which that argument gives.
rows::KeyType common_key_type(const sql::Source& source, const rows::KeyType& type,
                              const sql::Expression& other, const char* argument);

struct Association {
    // A key that is null is found as complete_keys() says.
    static Association of_keys(sql::Source& source, const char* node_id, const char* parent_id);

    // The key of a node is all its level columns, and its parent's is the same with the last one
    // that has a value set to NULL.
    static Association of_levels(std::span<const sql::Expression> levels);

    // The keys are the last two elements of the path. Their SQL only holds their places.
    static Association of_path(const sql::Expression& path);

    // Gives node_id a type that can hold every parent key too.
    void widen_node_id();

    Array<KeyPart> parts;
    rows::NullParts null_parts;

    // The result's node_id and parent_id.
    sql::Expression node_id;
    sql::Expression parent_id;
};

}  // namespace hierarchy::links
