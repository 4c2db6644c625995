#include "core/cycles.h"

#include <algorithm>

#include "core/components.h"

namespace hierarchy::core {
namespace {

// Peels off, from the top, the keys that no cycle leads to. What is left of each key's count of
// parents is returned, so an acyclic graph gives all zeros and never costs Boost's memory.
Vector<Id> peel(Runtime& runtime, const Rows& rows, const RowGroups& children) {
    const std::size_t keys = rows.key.size();
    auto parents = zeroed<Id>(runtime, keys);
    sweep(runtime, 0, children.offsets[keys],
          [&](Id index) { ++parents[key_or_row(rows, children.rows[index])]; });

    Vector<Id> peeled = select_rows(runtime, keys, [&](Id key) { return parents[key] == 0; });
    peeled.reserve(keys);
    for (std::size_t next = 0; next < peeled.size(); ++next) {
        runtime.tick();
        for (const Id row : children.of(peeled[next])) {
            runtime.tick();
            const Id key = key_or_row(rows, row);
            if (--parents[key] == 0) {
                peeled.push_back(key);
            }
        }
    }
    return parents;
}

// A depth or the periods can keep a cycle of the graph out of the hierarchy. So each occurrence of
// a key on a cycle, shallowest first, is searched for a way back to that key in the depth and the
// validity that it has left. An occurrence without one is cleared, and no later search passes
// through it: a cycle through it would have been found from it, as it had at least as much room.
class CycleFinder {
public:
    CycleFinder(Runtime& runtime, const Rows& rows, const Forest& forest, const CycleGroups& groups)
        : runtime_(runtime),
          rows_(rows),
          depth_(forest.depth),
          groups_(groups),
          closing_rows_(group_rows(runtime, rows.key, groups.rows)),
          cleared_(runtime, rows),
          search_(runtime, rows, forest.children) {}

    void refuse_cycle_from(const Search::Step& start) {
        if (groups_.of_key[start.key] == kNone) {
            return;
        }
        if (can_be_closed(start) && finds_way_back(start)) {
            refuse(Refusal::Cause::kCycle, search_.path_to_stop());
        }
        cleared_.add(start.key, start.validity);
    }

private:
    // A key whose parents are all cleared needs no search, which keeps long chains linear.
    [[nodiscard]] bool can_be_closed(const Search::Step& start) const {
        return std::ranges::any_of(closing_rows_.of(start.key), [&](Id row) {
            runtime_.tick();
            const Period validity = validity_under(rows_, row, start.validity);
            return !is_empty(validity) && !cleared_.covers(rows_.parent[row], validity);
        });
    }

    bool finds_way_back(const Search::Step& start) {
        search_.reset();
        search_.start_at(start.row, start.validity);
        return search_.run(depth_ - start.distance, [&](const Search::Step& step) {
            if (step.key == start.key) {
                return Search::Verdict::kStop;
            }
            const bool is_open = groups_.same_group(step.key, start.key) &&
                                 !cleared_.covers(step.key, step.validity);
            return is_open ? Search::Verdict::kFollow : Search::Verdict::kSkip;
        });
    }

    Runtime& runtime_;
    const Rows& rows_;
    Id depth_;
    const CycleGroups& groups_;
    RowGroups closing_rows_;  // the rows on cycles, by their own key
    Coverage cleared_;
    Search search_;
};

}  // namespace

CycleGroups find_cycle_groups(Runtime& runtime, const Rows& rows, const RowGroups& children) {
    CycleGroups groups{Vector<Id>(&runtime), Vector<Id>(&runtime)};
    const std::size_t keys = rows.key.size();

    Vector<Id> vertex_of = peel(runtime, rows, children);
    Id vertices = 0;
    sweep(runtime, 0, keys, [&](Id key) {
        const bool may_be_on_cycle = vertex_of[key] != 0 && !children.of(key).empty();
        vertex_of[key] = may_be_on_cycle ? vertices++ : kNone;
    });
    if (vertices == 0) {
        return groups;
    }

    Vector<Edge> edges(&runtime);
    Vector<Id> edge_rows(&runtime);
    sweep(runtime, 0, children.offsets[keys], [&](Id index) {
        const Id row = children.rows[index];
        const Edge edge{vertex_of[rows.parent[row]], vertex_of[key_or_row(rows, row)]};
        if (edge.from != kNone && edge.to != kNone) {
            edges.push_back(edge);
            edge_rows.push_back(row);
        }
    });
    const Vector<Id> component = strong_components(runtime, vertices, edges);

    groups.of_key = filled(runtime, keys, kNone);
    sweep(runtime, 0, edges.size(), [&](Id index) {
        const Id group = component[edges[index].to];
        if (group == component[edges[index].from]) {
            groups.of_key[rows.key[edge_rows[index]]] = group;
            groups.rows.push_back(edge_rows[index]);
        }
    });
    return groups;
}

void refuse_cycles(Runtime& runtime, const Rows& rows, const Forest& forest) {
    const CycleGroups groups = find_cycle_groups(runtime, rows, forest.children);
    if (groups.empty()) {
        return;
    }
    Search reach(runtime, rows, forest.children);
    for (const Root root : forest.roots) {
        reach.start_at(root.row, validity_of(rows, root));
    }
    reach.run(forest.depth);

    CycleFinder finder(runtime, rows, forest, groups);
    for (const Search::Step& step : reach.steps()) {
        runtime.tick();
        finder.refuse_cycle_from(step);
    }
}

}  // namespace hierarchy::core
