// A hierarchy that is already ranked, whole or with gaps, as the navigators see it.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <utility>

#include "core/runtime.h"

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

    // For positions that are known to be a whole hierarchy, with the ranks 1, 2, 3 in this order.
    static Outline without_gaps(Runtime& runtime, std::span<Position> positions);

    [[nodiscard]] Id size() const { return static_cast<Id>(positions_.size()); }
    const Position& operator[](Id node) const { return positions_[node]; }

    // One past the last node of the subtree.
    [[nodiscard]] Id end(Id node) const { return end_[node]; }

    // The nearest ancestor that is present, or kNone.
    [[nodiscard]] Id up(Id node) const { return up_[node]; }

    // The node with this rank, or kNone.
    [[nodiscard]] Id find(std::int64_t rank) const noexcept;

private:
    Outline(std::span<Position> positions, Vector<Id> end, Vector<Id> up)
        : positions_(positions), end_(std::move(end)), up_(std::move(up)) {}

    void check_place(Id node, Id ancestor) const;

    std::span<Position> positions_;
    Vector<Id> end_;
    Vector<Id> up_;
};

}  // namespace hierarchy::core
