// Finds what each start node selects without looking at the nodes that it does not select. A
// subtree is a range of node numbers, the ancestors are a chain, and siblings are adjacent once the
// nodes are sorted by parent. A selection is always in rank order, and its size is known before it
// is returned.
#include "core/navigate.h"

#include <algorithm>
#include <cstddef>

#include "core/group_by.h"

namespace hierarchy::core {
namespace {

// The numbers below `size`, ordered by a key and then by themselves.
template <typename Key>
Vector<Id> sorted_by(Runtime& runtime, Id size, Key key) {
    Vector<Id> ids = numbers_below(runtime, size);
    std::sort(ids.begin(), ids.end(), [&](Id a, Id b) {
        runtime.tick();
        return key(a) != key(b) ? key(a) < key(b) : a < b;
    });
    return ids;
}

}  // namespace

Navigation::Navigation(Runtime& runtime, const Outline& outline, std::span<const Id> starts,
                       const Request& request)
    : runtime_(runtime),
      outline_(outline),
      starts_(starts),
      direction_(request.direction),
      distinct_(request.distinct_nodes),
      from_(request.distance_from),
      to_(request.distance_to),
      sorted_(&runtime),
      deepest_(&runtime),
      lowest_(&runtime),
      ancestor_count_(&runtime),
      offsets_(&runtime),
      selected_(&runtime) {
    switch (direction_) {
        case Direction::kDescendants:
            from_ = std::max<std::int64_t>(from_, 0);
            index_levels();
            break;
        case Direction::kAncestors:
            to_ = std::min<std::int64_t>(to_, 0);
            find_lowest_ancestors();
            break;
        case Direction::kSiblings:
            sorted_ = sorted_by(runtime, outline.size(),
                                [&](Id node) { return outline[node].parent_rank; });
            break;
    }
    if (distinct_) {
        // Each node goes to the start node that is nearest to it.
        Vector<Id> owner = filled(runtime, outline.size(), kNone);
        if (direction_ == Direction::kDescendants) {
            claim_descendants(owner);
        } else if (direction_ == Direction::kAncestors) {
            claim_ancestors(owner);
        } else {
            claim_siblings(owner);
        }
        Groups groups = group_by(runtime, owner, static_cast<Id>(starts.size()));
        offsets_ = std::move(groups.offsets);
        selected_ = std::move(groups.members);
    }
}

// A walk passes through the levels above the distance asked for. Where the start nodes overlap so
// much that this would cost more than sorting, those levels are jumped over with an index.
void Navigation::index_levels() {
    if (distinct_ || from_ <= 1 || from_ > to_) {
        return;
    }
    constexpr std::uint64_t kWalksPerSort = 8;
    std::uint64_t walked = 0;
    sweep(runtime_, 0, starts_.size(),
          [&](Id i) { walked += outline_.end(starts_[i]) - starts_[i]; });
    if (walked <= kWalksPerSort * outline_.size()) {
        return;
    }
    sorted_ = sorted_by(runtime_, outline_.size(), [&](Id node) { return level(node); });
    deepest_ = zeroed<std::int32_t>(runtime_, outline_.size());
    for (Id node = outline_.size(); node-- > 0;) {
        runtime_.tick();
        deepest_[node] = std::max(deepest_[node], outline_[node].level);
        if (const Id up = outline_.up(node); up != kNone) {
            deepest_[up] = std::max(deepest_[up], deepest_[node]);
        }
    }
}

void Navigation::find_lowest_ancestors() {
    lowest_ = filled(runtime_, starts_.size(), kNone);
    ancestor_count_ = zeroed<Id>(runtime_, starts_.size());
    Vector<Id> path(&runtime_);
    for (Id node = 0, start = 0; start < starts_.size(); ++node) {
        runtime_.tick();
        while (!path.empty() && outline_.end(path.back()) <= node) {
            runtime_.tick();
            path.pop_back();
        }
        path.push_back(node);
        if (node != starts_[start]) {
            continue;
        }
        const auto first = std::partition_point(
            path.begin(), path.end(), [&](Id above) { return level(above) - level(node) < from_; });
        const auto last = std::partition_point(
            first, path.end(), [&](Id above) { return level(above) - level(node) <= to_; });
        if (first != last) {
            lowest_[start] = *(last - 1);
            ancestor_count_[start] = static_cast<Id>(last - first);
        }
        ++start;
    }
}

std::span<const Id> Navigation::siblings_of(Id node) const {
    const auto [first, last] = std::equal_range(
        sorted_.begin(), sorted_.end(), node,
        [&](Id a, Id b) { return outline_[a].parent_rank < outline_[b].parent_rank; });
    return {first, last};
}

// How many nodes a start selects, or -1 where only selecting them tells.
std::int64_t Navigation::quick_count(Id start) const {
    const Id node = starts_[start];
    if (distinct_) {
        return offsets_[start + 1] - offsets_[start];
    }
    if (direction_ == Direction::kAncestors) {
        return ancestor_count_[start];
    }
    if (direction_ == Direction::kSiblings) {
        return static_cast<std::int64_t>(siblings_of(node).size());
    }
    const bool whole = from_ <= 1 && to_ == std::numeric_limits<std::int32_t>::max();
    return whole ? outline_.end(node) - node - from_ : -1;
}

std::uint64_t Navigation::count(std::uint64_t limit) {
    std::uint64_t total = 0;
    for (Id start = 0; start < starts_.size(); ++start) {
        runtime_.tick();
        if (const std::int64_t quick = quick_count(start); quick >= 0) {
            total += static_cast<std::uint64_t>(quick);
        } else if (total <= limit) {
            total += select(start).size();
        }
    }
    return total;
}

std::span<const Id> Navigation::select(Id start) {
    if (distinct_) {
        return std::span(selected_).subspan(offsets_[start], offsets_[start + 1] - offsets_[start]);
    }
    if (direction_ == Direction::kSiblings) {
        return siblings_of(starts_[start]);
    }
    selected_.clear();
    if (direction_ == Direction::kAncestors) {
        climb(start);
    } else if (!sorted_.empty()) {
        search_levels(starts_[start]);
    } else if (from_ <= to_) {
        walk_subtree(starts_[start]);
    }
    return selected_;
}

void Navigation::walk_subtree(Id top) {
    for (Id node = top; node < outline_.end(top);) {
        runtime_.tick();
        const std::int64_t distance = level(node) - level(top);
        if (from_ <= distance && distance <= to_) {
            selected_.push_back(node);
        }
        node = distance >= to_ ? outline_.end(node) : node + 1;
    }
}

void Navigation::search_levels(Id top) {
    const auto seek = [&](std::int64_t wanted, Id first) {
        return std::partition_point(sorted_.begin(), sorted_.end(), [&](Id node) {
            return level(node) != wanted ? level(node) < wanted : node < first;
        });
    };
    const std::int64_t last_level = std::min<std::int64_t>(level(top) + to_, deepest_[top]);
    for (std::int64_t wanted = level(top) + from_; wanted <= last_level;) {
        runtime_.tick();
        auto at = seek(wanted, top);
        for (; at != sorted_.end() && level(*at) == wanted && *at < outline_.end(top); ++at) {
            runtime_.tick();
            selected_.push_back(*at);
        }
        if (at == sorted_.end()) {
            break;
        }
        wanted = std::max(wanted + 1, level(*at));
    }
    std::sort(selected_.begin(), selected_.end(), [&](Id a, Id b) {
        runtime_.tick();
        return a < b;
    });
}

void Navigation::climb(Id start) {
    selected_.resize(ancestor_count_[start]);
    Id node = lowest_[start];
    for (std::size_t index = selected_.size(); index-- > 0;) {
        runtime_.tick();
        selected_[index] = node;
        node = outline_.up(node);
    }
}

// Of the start nodes above a node, the deepest that is far enough away is the nearest.
void Navigation::claim_descendants(Vector<Id>& owner) const {
    Vector<Id> above(&runtime_);
    for (Id node = 0, next = 0; node < outline_.size(); ++node) {
        runtime_.tick();
        while (!above.empty() && outline_.end(starts_[above.back()]) <= node) {
            runtime_.tick();
            above.pop_back();
        }
        if (next < starts_.size() && starts_[next] == node) {
            above.push_back(next++);
        }
        const auto distance = [&](Id start) { return level(node) - level(starts_[start]); };
        const auto last = std::partition_point(above.begin(), above.end(),
                                               [&](Id start) { return distance(start) >= from_; });
        if (last != above.begin() && distance(*(last - 1)) <= to_) {
            owner[node] = *(last - 1);
        }
    }
}

// Start nodes climb in order of level. One that meets a claimed node can stop: whatever it could
// reach above that node, an earlier one could reach too.
void Navigation::claim_ancestors(Vector<Id>& owner) const {
    for (const Id start : sorted_by(runtime_, static_cast<Id>(starts_.size()),
                                    [&](Id start) { return level(starts_[start]); })) {
        runtime_.tick();
        Id node = lowest_[start];
        for (Id left = ancestor_count_[start]; left > 0 && owner[node] == kNone; --left) {
            runtime_.tick();
            owner[node] = start;
            node = outline_.up(node);
        }
    }
}

// Among the children of one parent, the nearest start node is the last before or the first after.
void Navigation::claim_siblings(Vector<Id>& owner) const {
    sweep(runtime_, 0, starts_.size(), [&](Id start) { owner[starts_[start]] = start; });
    const auto pass = [&](auto first, auto last, bool wins_ties) {
        Id seen = kNone;
        for (; first != last; ++first) {
            runtime_.tick();
            const Position position = outline_[*first];
            const auto distance = [&](Id start) {
                const std::int64_t rank = outline_[starts_[start]].rank;
                return std::max(rank, position.rank) - std::min(rank, position.rank);
            };
            Id& nearest = owner[*first];
            if (nearest != kNone && starts_[nearest] == *first) {
                seen = nearest;
            } else if (seen != kNone &&
                       outline_[starts_[seen]].parent_rank == position.parent_rank &&
                       (wins_ties || nearest == kNone || distance(seen) < distance(nearest))) {
                nearest = seen;
            }
        }
    };
    pass(sorted_.begin(), sorted_.end(), true);
    pass(sorted_.rbegin(), sorted_.rend(), false);
}

}  // namespace hierarchy::core
