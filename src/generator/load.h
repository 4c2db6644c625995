// Reads a source for the generator, whole or level by level.
#pragma once

#include "generator/intake.h"

namespace hierarchy::generator {

Loaded load_whole(const pg::Call& call, const Reading& reading, const Periods* periods = nullptr);

// May leave out rows that the request cannot reach.
Loaded load(const pg::Call& call, const Reading& reading, const Request& request,
            const Periods* periods);

}  // namespace hierarchy::generator
