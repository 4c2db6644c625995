// Users' objects that depend on a hierarchy, and how to make them refer to its successor.
//
// The server cannot take a column out of a view, or change what a function returns. So the new
// objects take the names of the old, and each dependent is defined again from its own text. It
// keeps its identity, and whatever depends on it in turn.
#pragma once

#include "stored/catalog.h"

namespace hierarchy::named {

// An object of the hierarchy as it was, and the one that now has its name.
struct Succession {
    const char* schema;
    const char* name;
    Array<sql::Column> old_columns;
    std::optional<stored::Member> successor;
};

class Dependent {
public:
    // To be called while the objects still have their names.
    static Array<Dependent> of(const stored::Named& named);

    // Whether it belongs to the object and is dropped with it, as an index or a trigger is.
    [[nodiscard]] bool is_attached() const { return is_attached_; }

    // Whether it depends on this member.
    [[nodiscard]] bool uses(const stored::Member& member) const;

    // Returns null, or else a line that says why it cannot be kept.
    [[nodiscard]] const char* redefine(std::span<const Succession> successions) const;

private:
    void define(const char* sql) const;

    const char* description_ = nullptr;
    const char* sql_ = nullptr;  // a command, or the query of a view
    Oid owner_ = InvalidOid;
    Oid view_ = InvalidOid;
    bool is_attached_ = false;
    List* used_ = NIL;
};

}  // namespace hierarchy::named
