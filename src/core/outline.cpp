#include "core/outline.h"

#include <algorithm>
#include <limits>

namespace hierarchy::core {

std::optional<Flaw> flaw_of(const Position& position) noexcept {
    if (position.rank < 1) {
        return Flaw::kRank;
    }
    if (position.tree_size < 1 ||
        position.tree_size - 1 > std::numeric_limits<std::int64_t>::max() - position.rank) {
        return Flaw::kTreeSize;
    }
    if (position.parent_rank < 0 || position.parent_rank >= position.rank) {
        return Flaw::kParentRank;
    }
    if (position.level < 1) {
        return Flaw::kLevel;
    }
    return std::nullopt;
}

Outline::Outline(Runtime& runtime, std::span<Position> positions)
    : positions_(positions), own_nodes_(zeroed<Node>(runtime, positions.size())) {
    nodes_ = own_nodes_;
    const auto by_rank = [&](const Position& a, const Position& b) {
        runtime.tick();
        return a.rank < b.rank;
    };
    if (!std::is_sorted(positions.begin(), positions.end(), by_rank)) {
        std::sort(positions.begin(), positions.end(), by_rank);
    }
    for (Id node = 0; node < size(); ++node) {
        runtime.tick();
        const Position& position = positions_[node];
        if (const auto flaw = flaw_of(position)) {
            throw NoHierarchy(*flaw, position, position);
        }
        Id ancestor = node == 0 ? kNone : node - 1;
        if (ancestor != kNone && positions_[ancestor].rank == position.rank) {
            throw NoHierarchy(Flaw::kRepeatedRank, position, positions_[ancestor]);
        }
        while (ancestor != kNone && positions_[ancestor].last_rank() < position.rank) {
            runtime.tick();
            own_nodes_[ancestor].tree_size = node - ancestor;
            ancestor = up(ancestor);
        }
        check_place(node, ancestor);
        own_nodes_[node] = {position.row, size() - node, ancestor + 1,
                            static_cast<Id>(position.level)};
    }
}

void Outline::check_place(Id node, Id ancestor) const {
    const Position& position = positions_[node];
    if (ancestor != kNone) {
        const Position& above = positions_[ancestor];
        if (position.last_rank() > above.last_rank()) {
            throw NoHierarchy(Flaw::kOverlap, position, above);
        }
        if (position.parent_rank < above.rank) {
            throw NoHierarchy(Flaw::kWrongParent, position, above);
        }
        const bool is_child = position.parent_rank == above.rank;
        const std::int32_t distance = position.level - above.level;
        if (is_child && distance == 1) {
            return;
        }
        if (is_child || distance < 2) {
            throw NoHierarchy(Flaw::kWrongLevel, position, above);
        }
    }
    // The parent's subtree does not hold this node, so the parent must lie in a gap.
    const Id parent = position.parent_rank == 0 ? kNone : find(position.parent_rank);
    if (parent != kNone) {
        throw NoHierarchy(Flaw::kWrongParent, position, positions_[parent]);
    }
}

Id Outline::find(std::int64_t rank) const noexcept {
    if (size() == 0) {
        return kNone;
    }
    const std::int64_t first = (*this)[0].rank;
    const std::int64_t last = (*this)[size() - 1].rank;
    if (rank < first || rank > last) {
        return kNone;
    }
    // Ranks without gaps need no search.
    if (last - first == std::int64_t{size()} - 1) {
        return static_cast<Id>(rank - first);
    }
    const auto found = std::partition_point(positions_.begin(), positions_.end(),
                                            [&](const Position& p) { return p.rank < rank; });
    return found->rank == rank ? static_cast<Id>(found - positions_.begin()) : kNone;
}

}  // namespace hierarchy::core
