// Reads a source, whole or level by level, into rows with dense keys.
#pragma once

#include "generator/reading.h"

namespace hierarchy::generator {

struct Loaded {
    const pg::RowStore* store;
    core::Rows rows;  // without periods

    // The source has rows, and none of them meets the start condition.
    bool lacks_roots;
};

Loaded load_whole(const pg::Call& call, const Reading& reading, const Periods* periods = nullptr);

// May leave out rows that the request cannot reach.
Loaded load(const pg::Call& call, const Reading& reading, const Request& request,
            const Periods* periods);

}  // namespace hierarchy::generator
