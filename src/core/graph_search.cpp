#include "core/graph_search.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/row_groups.h"

namespace hierarchy::core {

GraphSearch::GraphSearch(Runtime& runtime, const Adjacency& links)
    : runtime_(runtime),
      links_(links),
      distance_(filled(runtime, links.size(), kNone)),
      found_(zeroed<Id>(runtime, std::size_t{links.size()} + 1)),
      bits_(zeroed<std::uint64_t>(runtime, links.size() / 64 + 1)) {}

// Whether a node is new cannot be predicted, so this has no branch on it: each node is written to
// the end of the queue, which only a new one then lengthens.
inline void GraphSearch::meet(std::span<const Id> nodes, Id distance) {
    Id* const distances = distance_.data();
    Id* const queue = found_.data();
    Id count = found_count_;
    for (const Id node : nodes) {
        runtime_.tick();
        const Id known = distances[node];
        distances[node] = std::min(known, distance);
        queue[count] = node;
        count += known == kNone ? 1 : 0;
    }
    found_count_ = count;
}

std::span<const Id> GraphSearch::run(std::span<const Id> starts, Id max_distance) {
    sweep(runtime_, 0, found_count_, [&](Id place) { distance_[found_[place]] = kNone; });
    found_count_ = 0;
    meet(starts, 0);
    for (Id next = 0; next < found_count_ && distance_[found_[next]] < max_distance; ++next) {
        runtime_.tick();
        meet(links_.of(found_[next]), distance_[found_[next]] + 1);
    }
    return {found_.data(), found_count_};
}

Id GraphSearch::count_nearer(Id distance) const {
    const auto end = std::partition_point(found_.begin(), found_.begin() + found_count_,
                                          [&](Id node) { return distance_[node] < distance; });
    return static_cast<Id>(end - found_.begin());
}

std::span<const Id> GraphSearch::in_rank_order(Id min_distance) {
    const auto nodes = std::span(found_).first(found_count_).subspan(count_nearer(min_distance));

    // Comparing costs as much for each node as reading about so many words of a bit set.
    constexpr std::size_t kWordsPerNode = 16;
    if (nodes.size() * kWordsPerNode < bits_.size()) {
        std::sort(nodes.begin(), nodes.end(), [&](Id a, Id b) {
            runtime_.tick();
            return a < b;
        });
        return nodes;
    }
    sweep(runtime_, 0, nodes.size(),
          [&](Id place) { bits_[nodes[place] / 64] |= std::uint64_t{1} << nodes[place] % 64; });
    Id place = 0;
    sweep(runtime_, 0, bits_.size(), [&](Id word) {
        for (std::uint64_t bits = std::exchange(bits_[word], 0); bits != 0; bits &= bits - 1) {
            nodes[place++] = word * 64 + static_cast<Id>(std::countr_zero(bits));
        }
    });
    return nodes;
}

}  // namespace hierarchy::core
