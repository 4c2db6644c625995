#include "core/graph_folding.h"

#include <optional>
#include <utility>

#include "core/row_groups.h"

namespace hierarchy::core {
namespace {

// For each part, in rising order, lists target_of(other) for every other part that its nodes link
// to, once each and without kNone. `target_of` may read the lists that are already made.
template <typename TargetOf>
void link_parts(Runtime& runtime, const Adjacency& groups, std::span<const Id> part_of,
                const Adjacency& links, Adjacency& lists, TargetOf target_of) {
    auto listed_by = filled(runtime, groups.size(), kNone);
    lists.offsets.reserve(std::size_t{groups.size()} + 1);
    lists.offsets.push_back(0);
    for (Id group = groups.size(); group-- > 0;) {
        runtime.tick();
        const Id part = part_of[groups.of(group).front()];
        if (part == kNone) {
            continue;
        }
        for (const Id node : groups.of(group)) {
            for (const Id linked : links.of(node)) {
                runtime.tick();
                const Id other = part_of[linked];
                const Id target = other == kNone || other == part ? kNone : target_of(other);
                if (target != kNone && std::exchange(listed_by[target], part) != part) {
                    lists.targets.push_back(target);
                }
            }
        }
        lists.offsets.push_back(static_cast<Id>(lists.targets.size()));
    }
}

Vector<Id> number_parts(Runtime& runtime, const RankedGraph& graph, const Adjacency& groups,
                        std::span<const Id> selected) {
    std::optional<GraphSearch> search;
    if (selected.size() < graph.size()) {
        search.emplace(runtime, graph.children).run(selected);
    }
    auto part_of = filled(runtime, graph.size(), kNone);
    Id count = 0;
    for (Id group = groups.size(); group-- > 0;) {
        runtime.tick();
        if (!search.has_value() || search->has_found(groups.of(group).front())) {
            for (const Id node : groups.of(group)) {
                runtime.tick();
                part_of[node] = count;
            }
            ++count;
        }
    }
    return part_of;
}

}  // namespace

Folding fold_graph(Runtime& runtime, const RankedGraph& graph, std::span<const Id> selected) {
    const Adjacency groups = find_dependencies(runtime, graph).groups;
    const auto none = [&] { return Vector<Id>(&runtime); };
    Folding folding{number_parts(runtime, graph, groups, selected),
                    {none(), none()},
                    none(),
                    none(),
                    {none(), none()}};
    link_parts(runtime, groups, folding.part_of, graph.parents, folding.parents,
               [](Id parent) { return parent; });

    auto is_selected = zeroed<std::uint8_t>(runtime, folding.size());
    sweep(runtime, 0, selected.size(),
          [&](Id place) { is_selected[folding.part_of[selected[place]]] = 1; });
    folding.selected =
        select_rows(runtime, folding.size(), [&](Id part) { return is_selected[part] != 0; });
    folding.shared =
        select_rows(runtime, folding.size(), [&](Id part) { return folding.is_shared(part); });

    if (folding.shared.empty()) {
        folding.towards_shared.offsets = zeroed<Id>(runtime, std::size_t{folding.size()} + 1);
        return folding;
    }
    // A child that is not shared is worth a stop only if the way divides there.
    link_parts(runtime, groups, folding.part_of, graph.children, folding.towards_shared,
               [&](Id child) {
                   const std::span<const Id> onwards = folding.towards_shared.of(child);
                   if (folding.is_shared(child) || onwards.size() > 1) {
                       return child;
                   }
                   return onwards.empty() ? kNone : onwards.front();
               });
    return folding;
}

SharedParts::SharedParts(Runtime& runtime, const Folding& folding)
    : runtime_(runtime),
      folding_(folding),
      search_(runtime, folding.towards_shared),
      found_(&runtime) {}

std::span<const Id> SharedParts::below(Id part) {
    found_.clear();
    for (const Id other : search_.run(folding_.towards_shared.of(part))) {
        runtime_.tick();
        if (folding_.is_shared(other)) {
            found_.push_back(other);
        }
    }
    return found_;
}

}  // namespace hierarchy::core
