#include "formula/family.h"

namespace hierarchy::formula {

Family::Family(pg::Memory& memory, const core::Outline& outline)
    : memory_(memory), outline_(outline), parents_(memory.take_array<Id>(outline.size())) {
    for (Id node = 0; node < size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        const Id up = outline.up(node);
        parents_[node] = up != kNone && outline[up].rank == outline[node].parent_rank ? up : kNone;
    }
}

std::span<const Id> Family::child_counts() {
    if (child_counts_.empty()) {
        child_counts_ = memory_.take_array<Id>(size());
        for (const Id parent : parents_) {
            CHECK_FOR_INTERRUPTS();
            if (parent != kNone) {
                ++child_counts_[parent];
            }
        }
    }
    return child_counts_;
}

// Siblings are the nodes with one parent rank, whether or not the source has that parent. The stack
// holds the latest node of each set of siblings that may still grow. A set is complete once a node
// with a lower parent rank has come, since that node lies outside the parent's subtree.
std::span<const Id> Family::sibling_ranks() {
    if (!sibling_ranks_.empty()) {
        return sibling_ranks_;
    }
    sibling_ranks_ = memory_.take_array<Id>(size());
    Array<Id> latest(memory_);
    for (Id node = 0; node < size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        const std::int64_t parent_rank = outline_[node].parent_rank;
        sibling_ranks_[node] = 1;
        for (; !latest.empty() && outline_[latest.back()].parent_rank >= parent_rank;
             latest.pop()) {
            if (outline_[latest.back()].parent_rank == parent_rank) {
                sibling_ranks_[node] += sibling_ranks_[latest.back()];
            }
        }
        latest.add(node);
    }
    latest.free();
    return sibling_ranks_;
}

}  // namespace hierarchy::formula
