// Paths in a list of edges, which may have cycles. An edge that leads from kNone is passed over.
// A path is the indexes of its edges.
#pragma once

#include "core/components.h"

namespace hierarchy::core {

// A vertex's height is the most edges on any path from it. This is that of one that leads to a
// cycle.
inline constexpr Id kEndless = kNone;

// Works out the heights of the vertices from `first` on, which must be 0 so far. All the edges lead
// from those vertices. The heights of the earlier ones are taken as they are.
void find_heights(Runtime& runtime, std::span<const Edge> edges, Id first, std::span<Id> heights);

struct Path {
    Vector<Id> edges;
    bool is_endless;  // it stops where it first meets itself
};

Path longest_path(Runtime& runtime, std::span<const Edge> edges, Id vertices, Id start);

// Has no edges if there is no cycle through `start`.
Path shortest_cycle(Runtime& runtime, std::span<const Edge> edges, Id vertices, Id start);

}  // namespace hierarchy::core
