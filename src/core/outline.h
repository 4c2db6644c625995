// A hierarchy that is already ranked, whole or with gaps, as every function that reads one sees it.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>

#include "core/generate.h"

namespace hierarchy::core {

// A node's hierarchy columns, and the row that holds the rest.
struct Position {
    std::int64_t rank;
    std::int64_t tree_size;
    std::int64_t parent_rank;
    std::int32_t level;
    Id row;

    // The last rank of the subtree. Needs a position without a flaw.
    [[nodiscard]] std::int64_t last_rank() const { return rank + (tree_size - 1); }
};

enum class Flaw : std::uint8_t {
    kRank,          // below 1
    kTreeSize,      // below 1, or past the last possible rank
    kParentRank,    // negative, or not before the rank
    kLevel,         // below 1
    kRepeatedRank,  // `other` has the same rank
    kOverlap,       // the subtree starts inside that of `other` and ends outside it
    kWrongParent,   // the parent rank and the subtree of `other` disagree
    kWrongLevel,    // the level does not fit that of the ancestor `other`
};

// The flaw that a position has by itself, if any.
std::optional<Flaw> flaw_of(const Position& position) noexcept;

struct NoHierarchy : std::exception {
    NoHierarchy(Flaw flaw, const Position& position, const Position& other)
        : flaw(flaw), position(position), other(other) {}
    [[nodiscard]] const char* what() const noexcept override { return "not a hierarchy"; }

    Flaw flaw;
    Position position;
    Position other;
};

// Nodes are numbered in rank order, so that a subtree is a range of numbers.
class Outline {
public:
    // Sorts the positions in place and keeps referring to them. Throws NoHierarchy.
    Outline(Runtime& runtime, std::span<Position> positions);

    // Refers to a whole hierarchy, without copying it. With `is_own_row`, row n belongs to node n,
    // whatever row the node names.
    explicit Outline(std::span<const Node> nodes, bool is_own_row = false)
        : nodes_(nodes), is_own_row_(is_own_row) {}
    Outline(const Outline&) = delete;

    [[nodiscard]] Id size() const { return static_cast<Id>(nodes_.size()); }
    [[nodiscard]] Id row(Id node) const { return is_own_row_ ? node : nodes_[node].row; }

    Position operator[](Id node) const {
        if (!positions_.empty()) {
            return positions_[node];
        }
        const Node& own = nodes_[node];
        return {std::int64_t{node} + 1, own.tree_size, own.parent_rank,
                static_cast<std::int32_t>(own.level), row(node)};
    }

    // One past the last node of the subtree.
    [[nodiscard]] Id end(Id node) const { return node + nodes_[node].tree_size; }

    // The nearest ancestor that is present, or kNone.
    [[nodiscard]] Id up(Id node) const { return nodes_[node].parent_rank - 1; }

    // kNone if the parent lies in a gap, even if an ancestor further up is present.
    [[nodiscard]] Id parent(Id node) const {
        const Id above = up(node);
        return above != kNone && nodes_[above].level + 1 == nodes_[node].level ? above : kNone;
    }

    // The node with this rank, or kNone.
    [[nodiscard]] Id find(std::int64_t rank) const noexcept;

private:
    void check_place(Id node, Id ancestor) const;

    // The nodes that are present, ranked without gaps. Only their levels are those of the source.
    std::span<const Node> nodes_;
    bool is_own_row_ = false;

    // Both are empty unless it was made from positions.
    std::span<const Position> positions_;
    Vector<Node> own_nodes_;
};

}  // namespace hierarchy::core
