#include "core/graph_navigate.h"

#include <algorithm>
#include <utility>

#include "core/group_by.h"

namespace hierarchy::core {

GraphNavigation::GraphNavigation(Runtime& runtime, const RankedGraph& graph,
                                 std::span<const Id> starts, const Request& request)
    : runtime_(runtime),
      goes_up_(request.direction == Direction::kAncestors),
      distinct_(request.distinct_nodes),
      links_(goes_up_ ? graph.parents : graph.children),
      starts_(starts),
      search_(runtime, links_),
      owned_{Vector<Id>(&runtime), Vector<Id>(&runtime)},
      owner_distance_(&runtime) {
    const std::int64_t from = request.distance_from;
    const std::int64_t to = request.distance_to;
    const std::int64_t nearest = std::max<std::int64_t>(goes_up_ ? -to : from, 0);
    const std::int64_t farthest = goes_up_ ? -from : to;
    if (nearest <= farthest) {
        nearest_ = static_cast<Id>(nearest);
        farthest_ = static_cast<Id>(farthest);
    }
    if (!distinct_) {
        return;
    }
    auto owner = filled(runtime, graph.size(), kNone);
    owner_distance_ = filled(runtime, graph.size(), kNone);
    if (nearest_ <= 1) {
        claim_in_one_search(owner);
    } else {
        claim_from_each_start(owner);
    }
    Groups groups = group_by(runtime, owner, static_cast<Id>(starts.size()));
    owned_ = {std::move(groups.offsets), std::move(groups.members)};
}

// All starts search at once, through a queue that is in order of distance and then of start, so the
// first to arrive at a node owns it. Where the distance 0 is not wanted, a start node belongs to
// the second to arrive, so each node then lets two different starts pass.
void GraphNavigation::claim_in_one_search(Vector<Id>& owner) {
    struct Arrival {
        Id node;
        Id start;
        Id distance;
    };
    Vector<Arrival> queue(&runtime_);
    auto first = filled(runtime_, owner.size(), kNone);
    auto passed = zeroed<std::uint8_t>(runtime_, owner.size());
    const auto arrive = [&](Id node, Id start, Id distance) {
        runtime_.tick();
        if (passed[node] > nearest_ || first[node] == start) {
            return;
        }
        if (passed[node]++ == 0) {
            first[node] = start;
        }
        if (owner[node] == kNone && distance >= nearest_) {
            owner[node] = start;
            owner_distance_[node] = distance;
        }
        queue.push_back({node, start, distance});
    };
    for (Id start = 0; start < starts_.size(); ++start) {
        arrive(starts_[start], start, 0);
    }
    for (std::size_t next = 0; next < queue.size() && queue[next].distance < farthest_; ++next) {
        runtime_.tick();
        const Arrival from = queue[next];
        for (const Id node : links_.of(from.node)) {
            arrive(node, from.start, from.distance + 1);
        }
    }
}

// Any number of starts may be too near to a node, so each has to search by itself.
void GraphNavigation::claim_from_each_start(Vector<Id>& owner) {
    for (Id start = 0; start < starts_.size(); ++start) {
        for (const Id node : search_.run(starts_.subspan(start, 1), farthest_)) {
            runtime_.tick();
            const Id distance = search_.distance(node);
            if (distance >= nearest_ && distance < owner_distance_[node]) {
                owner[node] = start;
                owner_distance_[node] = distance;
            }
        }
    }
}

std::uint64_t GraphNavigation::count(std::uint64_t limit) {
    if (distinct_) {
        return owned_.targets.size();
    }
    std::uint64_t total = 0;
    for (Id start = 0; start < starts_.size() && total <= limit; ++start) {
        total += search_.run(starts_.subspan(start, 1), farthest_).size();
        total -= search_.count_nearer(nearest_);
    }
    return total;
}

std::span<const Id> GraphNavigation::select(Id start) {
    if (distinct_) {
        return owned_.of(start);
    }
    search_.run(starts_.subspan(start, 1), farthest_);
    return search_.in_rank_order(nearest_);
}

std::int32_t GraphNavigation::distance(Id node) const {
    const auto links =
        static_cast<std::int32_t>(distinct_ ? owner_distance_[node] : search_.distance(node));
    return goes_up_ ? -links : links;
}

}  // namespace hierarchy::core
