// The privileges on the objects of a named hierarchy.
#pragma once

#include "named/catalog.h"

namespace hierarchy::named {

// Leaves only the owner's.
void revoke_all(const Member& member);

// Gives `to` the grants of `from` and no others, on columns of the same name too. SELECT on a view
// and EXECUTE on a function stand for each other.
void copy_grants(const Member& from, const Member& to);

}  // namespace hierarchy::named
