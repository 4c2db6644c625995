// Users' objects that depend on a hierarchy, and how to make them refer to its successor.
//
// The server cannot take a column out of a view, or change what a function returns. So the new
// objects take the names of the old, and each dependent is defined again from its own text. It
// keeps its identity, and whatever depends on it in turn.
#pragma once

#include "stored/catalog.h"

namespace hierarchy::named {

// A member of the old hierarchy, as it was before the replacement began, and what becomes of it.
struct OldMember {
    enum class Fate : std::uint8_t { kUndecided, kKept, kSetAside };

    stored::Member member;
    const char* schema;
    const char* name;
    Array<sql::Column> columns;
    Fate fate = Fate::kUndecided;
    std::optional<stored::Member> successor = std::nullopt;  // the one that now has its name
};

struct Dependent {
    // To be called while the members still have their names.
    static Array<Dependent> of(const stored::Named& named);

    // Returns null, or else a line that says why it cannot be kept.
    [[nodiscard]] const char* redefine(std::span<const OldMember> members) const;

    const char* description;
    const char* definition;  // a command, or the query of a view
    Oid owner;
    Oid view;
    bool is_attached;  // it belongs to a member and is dropped with it, as an index is
    List* used = NIL;  // the OIDs of the members that it depends on
};

}  // namespace hierarchy::named
