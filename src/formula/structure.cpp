#include "formula/structure.h"

#include "core/kin_counts.h"

namespace hierarchy::formula {

Relatives Structure::relatives(Role role, Id node) {
    if (nodes_.is_graph()) {
        const core::RankedGraph& graph = nodes_.graph();
        const core::Neighbours& side = role == Role::kParent ? graph.parents : graph.children;
        return {side.of(node), side.links_of(node)};
    }
    const core::Outline& outline = nodes_.outline();
    found_.clear();
    if (role == Role::kChild) {
        for (Id below = node + 1; below < outline.end(node); below = outline.end(below)) {
            CHECK_FOR_INTERRUPTS();
            if (outline.parent(below) == node) {
                found_.add(below);
            }
        }
    } else if (outline.parent(node) != kNone) {
        found_.add(outline.parent(node));
    }
    return {found_};
}

void Structure::add_relatives(Role role, std::span<const bool> readers, std::span<bool> read) {
    if (std::ranges::find(read, false) == read.end()) {
        return;
    }
    Array<Id> pending(memory_);
    for (Id node = 0; node < readers.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (role == Role::kNode) {
            read[node] = read[node] || readers[node];
        } else if (readers[node]) {
            pending.add(node);
        }
    }
    while (!pending.empty()) {
        CHECK_FOR_INTERRUPTS();
        const Id node = pending.back();
        pending.pop();
        for (const Id other : relatives(role, node).nodes) {
            CHECK_FOR_INTERRUPTS();
            if (!std::exchange(read[other], true) && readers.data() == read.data()) {
                pending.add(other);
            }
        }
    }
    pending.free();
}

// In a tree a parent has a lower rank than its children. In a graph that was stored and changed it
// need not, so there the order comes from the links.
WorkOrder Structure::order_for(const Formula& formula, std::span<const bool> needed) {
    const bool goes_up = formula.uses_itself(Role::kChild);
    const bool follows_links = nodes_.is_graph() && formula.uses_itself();
    if (follows_links && dependencies_ == nullptr) {
        dependencies_ =
            &pg::make_in_core([&] { return core::find_dependencies(memory_, nodes_.graph()); });
    }
    Array<Id> order(memory_);
    order.reserve(std::ranges::count(needed, true));
    const Id count = follows_links ? dependencies_->groups.size() : nodes_.size();
    for (Id step = 0; step < count; ++step) {
        const Id index = goes_up ? count - 1 - step : step;
        for (const Id node :
             follows_links ? dependencies_->groups.of(index) : std::span(&index, 1)) {
            CHECK_FOR_INTERRUPTS();
            if (needed[node]) {
                order.add(node);
            }
        }
    }
    return follows_links ? WorkOrder{order, dependencies_->cycle} : WorkOrder{order};
}

const Id* Structure::counts(Input::Kind kind) {
    std::span<Id>& counts = kind == Input::Kind::kSiblingRank ? sibling_ranks_ : child_counts_;
    if (!counts.empty()) {
        return counts.data();
    }
    if (nodes_.is_graph()) {
        counts = memory_.take_array<Id>(nodes_.size());
        for (Id node = 0; node < counts.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            counts[node] = nodes_.graph().children.of(node).size();
        }
    } else if (kind == Input::Kind::kSiblingRank) {
        counts = pg::make_in_core([&] { return core::sibling_ranks(memory_, nodes_.outline()); });
    } else {
        counts = pg::make_in_core([&] { return core::child_counts(memory_, nodes_.outline()); });
    }
    return counts.data();
}

}  // namespace hierarchy::formula
