// Strong components, the one place where the core meets Boost.Graph.
#pragma once

#include <span>

#include "core/runtime.h"

namespace hierarchy::core {

struct Edge {
    Id from;
    Id to;
};

// For each vertex, a number that it shares with exactly the vertices that it reaches and is reached
// by. Vertices and numbers are both below `vertices`.
Vector<Id> strong_components(Runtime& runtime, Id vertices, std::span<const Edge> edges);

}  // namespace hierarchy::core
