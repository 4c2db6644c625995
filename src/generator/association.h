// The association from child to parent: which keys are compared, and as what.
#pragma once

#include "rows/key_index.h"
#include "sql/source.h"

namespace hierarchy::generator {

struct KeyPart {
    pg::Expression node;  // as written
    pg::Expression parent;
    pg::KeyType type;  // that both are cast to

    // The condition that `node` or `parent` equals `other`, written so that an index can serve it.
    [[nodiscard]] const char* equals(pg::Expression KeyPart::*side, const char* other) const;
};

struct Association {
    // A key that is null is found as complete_keys() says.
    static Association of_keys(pg::Source& source, const char* node_id, const char* parent_id);

    // The key of a node is all its level columns, and its parent's is the same with the last one
    // that has a value set to NULL.
    static Association of_levels(std::span<const pg::Expression> levels);

    // The keys are the last two elements of the path. Their SQL only holds their places.
    static Association of_path(const pg::Expression& path);

    // Gives node_id a type that can hold every parent key too.
    void widen_node_id();

    pg::Array<KeyPart> parts;
    pg::NullParts null_parts;

    // The result's node_id and parent_id.
    pg::Expression node_id;
    pg::Expression parent_id;
};

}  // namespace hierarchy::generator
