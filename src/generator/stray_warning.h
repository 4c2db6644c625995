// The WARNING about nodes that nobody meant: those that badly split paths and keyless rows make.
#pragma once

#include "generator/intake.h"

namespace hierarchy::generator {

// Warns at most once, and not at all if `orphans` is given. `loaded` may be a part of the source.
void warn_of_strays(pg::Memory& memory, const Reading& reading, const Request& request,
                    const Loaded& loaded);

}  // namespace hierarchy::generator
