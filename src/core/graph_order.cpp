// A node's level is one more than its deepest parent's, so it is known once all its parents are
// done. Peeling such nodes off the top levels everything but the cycles and what lies below them.
// Only that rest goes to Boost, whose strong components are then peeled in the same way, each as
// one node. A link from a node to itself is never waited for, so it does not stop the peeling.
#include "core/graph_order.h"

#include <algorithm>
#include <utility>

#include "core/components.h"
#include "core/graph_search.h"
#include "core/group_by.h"

namespace hierarchy::core {
namespace {

struct Strata {
    Vector<Id> depth;  // the level less one
    Vector<Id> cycle;  // a number below the node count that a cycle's nodes share, or kNone
};

Adjacency children_by_parent(Runtime& runtime, Id node_count, const LinkEnds& links) {
    auto parent = zeroed<Id>(runtime, links.parent.size());
    sweep(runtime, 0, parent.size(),
          [&](Id link) { parent[link] = links.child[link] == kNone ? kNone : links.parent[link]; });
    Groups groups = group_by(runtime, parent, node_count);
    sweep(runtime, 0, groups.members.size(),
          [&](Id place) { groups.members[place] = links.child[groups.members[place]]; });
    return {std::move(groups.offsets), std::move(groups.members)};
}

// Peeling a node reads three places, each found in the one before. They are fetched in three
// stages.
void prefetch_peeling(const Adjacency& children, std::span<const Id> queue,
                      std::span<const Id> waiting, std::span<const Id> depth) {
    constexpr std::size_t kAhead = 8;
    if (queue.size() <= 3 * kAhead) {
        return;
    }
    prefetch(&children.offsets[queue[3 * kAhead]]);
    prefetch(children.of(queue[2 * kAhead]).data());
    for (const Id child : children.of(queue[kAhead])) {
        prefetch<true>(&waiting[child]);
        prefetch<true>(&depth[child]);
    }
}

// Raises each node's depth past its parents'. Returns the nodes that a cycle keeps waiting.
Vector<Id> peel_levels(Runtime& runtime, const Adjacency& children, Strata& strata) {
    const Id count = children.size();
    auto waiting = zeroed<Id>(runtime, count);
    sweep(runtime, 0, count, [&](Id node) {
        for (const Id child : children.of(node)) {
            runtime.tick();
            if (child == node) {
                strata.cycle[node] = node;
            } else {
                ++waiting[child];
            }
        }
    });
    Vector<Id> ready = select_rows(runtime, count, [&](Id node) { return waiting[node] == 0; });
    ready.reserve(count);
    for (std::size_t next = 0; next < ready.size(); ++next) {
        runtime.tick();
        prefetch_peeling(children, std::span(ready).subspan(next), waiting, strata.depth);
        const Id node = ready[next];
        for (const Id child : children.of(node)) {
            runtime.tick();
            if (child == node) {
                continue;
            }
            strata.depth[child] = std::max(strata.depth[child], strata.depth[node] + 1);
            if (--waiting[child] == 0) {
                ready.push_back(child);
            }
        }
    }
    return select_rows(runtime, count, [&](Id node) { return waiting[node] != 0; });
}

// Every child of a node of `rest` is in `rest` too.
void level_components(Runtime& runtime, const Adjacency& children, std::span<const Id> rest,
                      Strata& strata) {
    const auto count = static_cast<Id>(rest.size());
    auto place_of = zeroed<Id>(runtime, children.size());
    sweep(runtime, 0, count, [&](Id place) { place_of[rest[place]] = place; });
    Vector<Edge> edges(&runtime);
    sweep(runtime, 0, count, [&](Id place) {
        for (const Id child : children.of(rest[place])) {
            runtime.tick();
            edges.push_back({place, place_of[child]});
        }
    });
    const Vector<Id> component = strong_components(runtime, count, edges);

    // A link within a component becomes one from the component to itself, which marks it as a
    // cycle.
    auto parent = zeroed<Id>(runtime, edges.size());
    auto child = zeroed<Id>(runtime, edges.size());
    sweep(runtime, 0, edges.size(), [&](Id edge) {
        parent[edge] = component[edges[edge].from];
        child[edge] = component[edges[edge].to];
    });
    Strata merged{zeroed<Id>(runtime, count), filled(runtime, count, kNone)};
    sweep(runtime, 0, count, [&](Id place) {
        Id& depth = merged.depth[component[place]];
        depth = std::max(depth, strata.depth[rest[place]]);
    });
    peel_levels(runtime, children_by_parent(runtime, count, {parent, child}), merged);

    // Components are named by nodes of the rest, which no peeled node's name can equal.
    sweep(runtime, 0, count, [&](Id place) {
        const Id own = component[place];
        strata.depth[rest[place]] = merged.depth[own];
        strata.cycle[rest[place]] = merged.cycle[own] == kNone ? kNone : rest[own];
    });
}

Strata find_strata(Runtime& runtime, const Adjacency& children) {
    Strata strata{zeroed<Id>(runtime, children.size()), filled(runtime, children.size(), kNone)};
    const Vector<Id> rest = peel_levels(runtime, children, strata);
    if (!rest.empty()) {
        level_components(runtime, children, rest, strata);
    }
    return strata;
}

// By level and then as in `nodes`, but with a cycle's nodes together at the place of its first.
Vector<Id> sort_by_level(Runtime& runtime, const Strata& strata, std::span<const Id> nodes) {
    Vector<Id> together(&runtime);
    const auto is_on_cycle = [&](Id node) { return strata.cycle[node] != kNone; };
    if (!select_rows(runtime, strata.cycle.size(), is_on_cycle).empty()) {
        const RowGroups cycles = group_rows(runtime, strata.cycle, nodes);
        together.reserve(nodes.size());
        for (const Id node : nodes) {
            runtime.tick();
            if (!is_on_cycle(node)) {
                together.push_back(node);
            } else if (const auto members = cycles.of(strata.cycle[node]); members[0] == node) {
                together.insert(together.end(), members.begin(), members.end());
            }
        }
        nodes = together;
    }
    Vector<Id> sorted = group_rows(runtime, strata.depth, nodes).rows;
    sorted.resize(nodes.size());
    return sorted;
}

struct Renumbered {
    Vector<Id> parent;
    Vector<Id> child;
};

// Each end becomes its place in `nodes`, or kNone if it has none. All ends are below `id_count`.
Renumbered by_place(Runtime& runtime, Id id_count, std::span<const Id> nodes,
                    const LinkEnds& links) {
    auto place_of = filled(runtime, id_count, kNone);
    sweep(runtime, 0, nodes.size(), [&](Id place) { place_of[nodes[place]] = place; });
    const auto places = [&](std::span<const Id> ends) {
        auto result = zeroed<Id>(runtime, ends.size());
        sweep(runtime, 0, ends.size(),
              [&](Id link) { result[link] = ends[link] == kNone ? kNone : place_of[ends[link]]; });
        return result;
    };
    return {places(links.parent), places(links.child)};
}

// Ranks `nodes`, which are in key order. No link may lead from another node to one of them.
//
// They are peeled by their places in that order. On a long path nothing can be fetched ahead, but
// its keys tend to rise, so that memory is then read in order.
OrderedGraph rank_nodes(Runtime& runtime, Id id_count, std::span<const Id> nodes,
                        const LinkEnds& links) {
    const auto count = static_cast<Id>(nodes.size());
    Renumbered ends = by_place(runtime, id_count, nodes, links);
    const Strata strata =
        find_strata(runtime, children_by_parent(runtime, count, {ends.parent, ends.child}));
    const Vector<Id> place = sort_by_level(runtime, strata, numbers_below(runtime, count));
    ends = by_place(runtime, count, place, {ends.parent, ends.child});

    auto id = zeroed<Id>(runtime, count);
    auto level = zeroed<Id>(runtime, count);
    auto cycle = filled(runtime, count, kNone);
    sweep(runtime, 0, count, [&](Id node) {
        id[node] = nodes[place[node]];
        level[node] = strata.depth[place[node]] + 1;
        if (const Id name = strata.cycle[place[node]]; name != kNone) {
            const bool is_first = node == 0 || strata.cycle[place[node - 1]] != name;
            cycle[node] = is_first ? node : cycle[node - 1];
        }
    });
    return {link_nodes(runtime, count, {ends.parent, ends.child}), std::move(id), std::move(level),
            std::move(cycle)};
}

}  // namespace

OrderedGraph order_graph(Runtime& runtime, std::span<const Id> by_key, const LinkEnds& links,
                         std::optional<std::span<const Id>> starts) {
    Id count = 0;
    sweep(runtime, 0, by_key.size(), [&](Id place) { count = std::max(count, by_key[place] + 1); });
    if (!starts.has_value()) {
        return rank_nodes(runtime, count, by_key, links);
    }
    const Adjacency children = children_by_parent(runtime, count, links);
    GraphSearch search(runtime, children);
    search.run(*starts);
    Vector<Id> kept(&runtime);
    sweep(runtime, 0, by_key.size(), [&](Id place) {
        if (search.has_found(by_key[place])) {
            kept.push_back(by_key[place]);
        }
    });
    auto parent = filled(runtime, links.parent.size(), kNone);
    sweep(runtime, 0, parent.size(), [&](Id link) {
        if (links.parent[link] != kNone && search.has_found(links.parent[link])) {
            parent[link] = links.parent[link];
        }
    });
    return rank_nodes(runtime, count, kept, {parent, links.child});
}

Dependencies find_dependencies(Runtime& runtime, const RankedGraph& graph) {
    const Id count = graph.size();
    Vector<Id> nodes = numbers_below(runtime, count);
    auto cycle = filled(runtime, count, kNone);
    bool are_parents_first = true;
    sweep(runtime, 0, count, [&](Id node) {
        const std::span<const Id> parents = graph.parents.of(node);
        if (!parents.empty() && parents.back() >= node) {
            are_parents_first = false;
        }
    });
    if (!are_parents_first) {
        Strata strata = find_strata(runtime, graph.children);
        nodes = sort_by_level(runtime, strata, nodes);
        cycle = std::move(strata.cycle);
    }

    Vector<Id> offsets(&runtime);
    offsets.reserve(std::size_t{count} + 1);
    Id last_name = kNone;
    sweep(runtime, 0, count, [&](Id place) {
        const Id name = cycle[nodes[place]];
        if (name == kNone || name != last_name) {
            offsets.push_back(place);
        }
        if (name != kNone) {
            cycle[nodes[place]] = nodes[offsets.back()];
        }
        last_name = name;
    });
    offsets.push_back(count);
    return {{std::move(offsets), std::move(nodes)}, std::move(cycle)};
}

// Searching upwards gives each node's distance to `node`. The path then follows, from each node, a
// child that is nearest to it.
Vector<Id> path_around(Runtime& runtime, const RankedGraph& graph, Id node) {
    GraphSearch search(runtime, graph.parents);
    search.run({&node, 1});
    Vector<Id> path(1, node, &runtime);
    while (path.size() == 1 || path.back() != node) {
        Id nearest = kNone;
        for (const Id child : graph.children.of(path.back())) {
            runtime.tick();
            if (search.has_found(child) &&
                (nearest == kNone || search.distance(child) < search.distance(nearest))) {
                nearest = child;
            }
        }
        if (nearest == kNone) {
            return Vector<Id>(&runtime);
        }
        path.push_back(nearest);
    }
    return path;
}

}  // namespace hierarchy::core
