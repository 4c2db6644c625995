// The node navigators: which nodes each start node selects, at a cost that follows the answer.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "core/outline.h"
#include "core/runtime.h"

namespace hierarchy::core {

enum class Direction : std::uint8_t { kDescendants, kAncestors, kSiblings };

struct Request {
    Direction direction = Direction::kDescendants;
    // A node's level minus its start node's, ends included. Not for siblings.
    std::int32_t distance_from = std::numeric_limits<std::int32_t>::min();
    std::int32_t distance_to = std::numeric_limits<std::int32_t>::max();
    bool distinct_nodes = false;
};

class Navigation {
public:
    // `starts` are nodes in rising order. Keeps referring to them and to the outline.
    Navigation(Runtime& runtime, const Outline& outline, std::span<const Id> starts,
               const Request& request);

    // The number of rows of the result; past `limit`, a lower bound that is also past it.
    std::uint64_t count(std::uint64_t limit);

    // The nodes that starts[start] selects, in rank order. Valid until the next call.
    std::span<const Id> select(Id start);

private:
    [[nodiscard]] std::int64_t level(Id node) const { return outline_[node].level; }
    [[nodiscard]] std::int64_t quick_count(Id start) const;

    void index_levels();
    void find_lowest_ancestors();
    [[nodiscard]] std::span<const Id> siblings_of(Id node) const;

    void walk_subtree(Id top);
    void search_levels(Id top);
    void climb(Id start);

    void claim_descendants(Vector<Id>& owner) const;
    void claim_ancestors(Vector<Id>& owner) const;
    void claim_siblings(Vector<Id>& owner) const;

    Runtime& runtime_;
    const Outline& outline_;
    std::span<const Id> starts_;
    Direction direction_;
    bool distinct_;
    std::int64_t from_;
    std::int64_t to_;

    Vector<Id> sorted_;             // nodes by level or by parent rank, then by rank
    Vector<std::int32_t> deepest_;  // for each node, the greatest level in its subtree
    Vector<Id> lowest_;             // for each start, its nearest ancestor within the distance
    Vector<Id> ancestor_count_;     // for each start
    Vector<Id> offsets_;            // with distinct nodes, each start's part of selected_
    Vector<Id> selected_;
};

}  // namespace hierarchy::core
