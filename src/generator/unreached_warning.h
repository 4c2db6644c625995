// The WARNING about rows that no root reaches.
#pragma once

#include "generator/diagnosis.h"

namespace hierarchy::generator {

// Warns if `ranked` leaves out rows, unless start_where, orphans or depth says that this is meant.
// Under a depth it still warns of a source without roots.
//
// With Extent::kWhole, `loaded` is what load() returned. With kPart it must hold all the ancestors
// of each of its rows, and only those rows are judged.
void warn_of_unreached(const pg::Call& call, const Reading& reading, const Request& request,
                       const Loaded& loaded, const core::Hierarchy& ranked, Extent extent);

}  // namespace hierarchy::generator
