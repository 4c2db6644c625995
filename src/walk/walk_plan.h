// The set-up of the functions that walk a table: the row forms of hierarchy_descendants() and
// hierarchy_ancestors(), and hierarchy_contains().
#pragma once

#include "generator/reading.h"
#include "sql/plan_cache.h"

namespace hierarchy::walk {

// The arguments of the row forms, and of hierarchy_contains().
enum Argument : std::uint8_t { kSource, kKey, kDistanceFrom, kDistanceTo, kNodeId };
enum ContainsArgument : std::uint8_t { kAncestor = kSource + 1, kDescendant, kContainsNodeId };

struct Plan : pg::Plan {
    explicit Plan(const pg::Call& call);

    Oid row_type;
    generator::Definition definition;
    bool returns_rows = false;  // as opposed to distances alone
    pg::Array<int> fields;
    const generator::Reading* reading = nullptr;
};

}  // namespace hierarchy::walk
