// Brings the stored rows of a hierarchy up to date, writing only those that differ.
#pragma once

#include "named/catalog.h"

namespace hierarchy::named {

void refresh(const pg::Call& call, const Named& named);

}  // namespace hierarchy::named
