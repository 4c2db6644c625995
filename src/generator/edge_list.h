// For a source whose rows are links: gives the tops, which have no rows, generated ones.
#pragma once

#include "generator/intake.h"

namespace hierarchy::generator {

// Without a start condition, the start rows are those whose parent key no row has.
std::span<const std::uint8_t> start_links(pg::Memory& memory, const Reading& reading,
                                          const core::Rows& rows);

// The generated rows come last, in the order of their keys.
Loaded with_tops(pg::Memory& memory, const Reading& reading, const Loaded& loaded);

}  // namespace hierarchy::generator
