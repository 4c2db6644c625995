#include "core/edge_paths.h"

#include <algorithm>

#include "core/group_by.h"

namespace hierarchy::core {
namespace {

Groups edges_by_origin(Runtime& runtime, std::span<const Edge> edges, Id vertices) {
    auto origins = zeroed<Id>(runtime, edges.size());
    sweep(runtime, 0, edges.size(), [&](Id edge) { origins[edge] = edges[edge].from; });
    return group_by(runtime, origins, vertices);
}

std::span<const Id> edges_in(const Groups& groups, Id group) {
    const Id first = groups.offsets[group];
    return std::span(groups.members).subspan(first, groups.offsets[group + 1] - first);
}

}  // namespace

// Kahn's method: a height is final once those of all the vertex's successors are.
void find_heights(Runtime& runtime, std::span<const Edge> edges, Id first, std::span<Id> heights) {
    const auto raise_origin = [&](Edge edge) {
        const Id height = heights[edge.to] == kEndless ? kEndless : heights[edge.to] + 1;
        heights[edge.from] = std::max(heights[edge.from], height);
    };
    const Id count = heights.size() - first;
    auto unsettled = zeroed<Id>(runtime, count);  // successors
    auto targets = filled(runtime, edges.size(), kNone);
    sweep(runtime, 0, edges.size(), [&](Id index) {
        const Edge edge = edges[index];
        if (edge.from != kNone && edge.to < first) {
            raise_origin(edge);
        } else if (edge.from != kNone) {
            targets[index] = edge.to - first;
            ++unsettled[edge.from - first];
        }
    });
    const Groups arriving = group_by(runtime, targets, count);
    Vector<Id> settled(&runtime);
    settled.reserve(count);
    sweep(runtime, 0, count, [&](Id vertex) {
        if (unsettled[vertex] == 0) {
            settled.push_back(vertex);
        }
    });
    for (std::size_t next = 0; next < settled.size(); ++next) {
        runtime.tick();
        for (const Id index : edges_in(arriving, settled[next])) {
            runtime.tick();
            raise_origin(edges[index]);
            if (const Id origin = edges[index].from - first; --unsettled[origin] == 0) {
                settled.push_back(origin);
            }
        }
    }
    sweep(runtime, 0, count, [&](Id vertex) {
        if (unsettled[vertex] != 0) {
            heights[first + vertex] = kEndless;
        }
    });
}

Path longest_path(Runtime& runtime, std::span<const Edge> edges, Id vertices, Id start) {
    auto heights = zeroed<Id>(runtime, vertices);
    find_heights(runtime, edges, 0, heights);
    const Groups leaving = edges_by_origin(runtime, edges, vertices);
    Path path{Vector<Id>(&runtime), heights[start] == kEndless};
    auto is_met = zeroed<std::uint8_t>(runtime, vertices);
    for (Id vertex = start; heights[vertex] != 0 && is_met[vertex] == 0;) {
        is_met[vertex] = 1;
        path.edges.push_back(std::ranges::max(edges_in(leaving, vertex), {}, [&](Id edge) {
            runtime.tick();
            return heights[edges[edge].to];
        }));
        runtime.tick();
        vertex = edges[path.edges.back()].to;
    }
    return path;
}

// A breadth-first search.
Path shortest_cycle(Runtime& runtime, std::span<const Edge> edges, Id vertices, Id start) {
    const Groups leaving = edges_by_origin(runtime, edges, vertices);
    auto arrival = filled(runtime, vertices, kNone);  // the edge that first led to each vertex
    Vector<Id> queue(1, start, &runtime);
    for (std::size_t next = 0; next < queue.size() && arrival[start] == kNone; ++next) {
        for (const Id edge : edges_in(leaving, queue[next])) {
            runtime.tick();
            if (const Id reached = edges[edge].to; arrival[reached] == kNone) {
                arrival[reached] = edge;
                queue.push_back(reached);
            }
        }
    }
    Path cycle{Vector<Id>(&runtime), arrival[start] != kNone};
    for (Id vertex = start; cycle.is_endless && (cycle.edges.empty() || vertex != start);) {
        runtime.tick();
        cycle.edges.push_back(arrival[vertex]);
        vertex = edges[arrival[vertex]].from;
    }
    std::ranges::reverse(cycle.edges);
    return cycle;
}

}  // namespace hierarchy::core
