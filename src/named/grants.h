// The privileges on the objects of a named hierarchy.
#pragma once

#include "stored/catalog.h"

namespace hierarchy::named {

// Leaves only the owner's.
void revoke_all(const stored::Member& member);

// Gives `to` the grants of `from` and no others, on columns of the same name too. SELECT on a view
// and EXECUTE on a function stand for each other.
void copy_grants(const stored::Member& from, const stored::Member& to);

}  // namespace hierarchy::named
