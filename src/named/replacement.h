// Makes way for a new definition of a hierarchy, and hands over what users have added to the old.
//
// The old objects get other names, and are dropped last. A view that users see stays in place
// instead if its columns do not change.
#pragma once

#include "named/dependents.h"
#include "rows/column_list.h"

namespace hierarchy::named {

class Replacement {
public:
    // The hierarchy must be locked.
    explicit Replacement(const stored::Named& old);

    [[nodiscard]] const stored::Named& old() const { return old_; }
    [[nodiscard]] bool owns(Oid catalog, Oid object) const;

    // Before a view with this role is made: whether the old one is to be replaced in place.
    bool keeps_view(const char* role, std::span<const rows::Offer> columns);

    // Before any other object with this role is made.
    void make_way(const char* role);

    // Raises if a dependent object cannot be kept.
    void finish(const stored::Named& fresh);

private:
    OldMember* find(const char* role);
    void find_successors(const stored::Named& fresh);
    void redefine_dependents(bool attached, const stored::Named& fresh) const;

    stored::Named old_;
    Array<OldMember> members_;
    Array<Dependent> dependents_;
};

// Leaves only the owner's privileges.
void revoke_all(const stored::Member& member);

}  // namespace hierarchy::named
