// Reads only the part of a graph that some nodes reach, through the indexes on its keys.
#pragma once

#include "graph/graph.h"
#include "links/key_walk.h"

namespace hierarchy::graph {

struct WalkRequest {
    const StartQuery& starts;
    const pg::Params* outer_params = nullptr;  // as for StartQuery::run()
    core::Direction direction = core::Direction::kDescendants;
    std::int64_t levels = links::KeyWalk::kAllLevels;
};

// The start nodes, all that lies within so many links of them, and the links on the way. Nothing is
// returned if an index is missing, or if reading the whole graph costs less.
std::optional<GraphRows> walk_graph(const pg::Call& call, const GraphPlan& plan,
                                    const WalkRequest& request);

}  // namespace hierarchy::graph
