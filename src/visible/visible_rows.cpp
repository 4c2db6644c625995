// The nodes are read in any way that gives at least the visible ones, and a child of each that has
// one. What shows is then decided in one pass over them, the same for all those ways.
#include "visible/visible_rows.h"

#include "pg/settings.h"
#include "visible/expansion.h"

namespace hierarchy::visible {
namespace {

using navigator::Nodes;

// What is true of a node.
constexpr std::uint8_t kExists = 1;  // for the search
constexpr std::uint8_t kIsMatch = 2;
constexpr std::uint8_t kHasChildren = 4;
constexpr std::uint8_t kIsShown = 8;
constexpr std::uint8_t kHasShownBelow = 16;

enum class DrillState : std::uint8_t { kLeaf, kExpanded, kCollapsed };

struct Visible {
    Id node;
    Id tree_size;
    Id parent_rank;
    int32 level;
    DrillState state;
    bool is_match;
};

// False if they could be found only by reading every node.
bool open_above_shown(const pg::Call& call, const Plan& plan, Expansion& expansion) {
    const auto path = plan.shown == nullptr
                          ? std::nullopt
                          : plan.shown->read_part(call, {core::Direction::kAncestors});
    for (Id node = 0; path.has_value() && node < path->nodes->outline().size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (path->nodes->outline().end(node) > node + 1) {
            expansion.force_open(path->nodes->get(node, 0));
        }
    }
    return path.has_value();
}

navigator::Extract read(const pg::Call& call, const Plan& plan, Expansion& expansion) {
    const navigator::Reader& reader = *plan.reader;
    if (plan.has_search) {
        return reader.is_selective() ? reader.read(call, {core::Direction::kAncestors})
                                     : reader.read_whole(call);
    }
    const bool can_unfold =
        !expansion.opens_all() && (plan.is_shown < 0 || open_above_shown(call, plan, expansion));
    const Nodes* nodes = can_unfold ? reader.unfold(call, expansion) : nullptr;
    return {nodes != nullptr ? nodes : &reader.read(call), {}};
}

std::span<std::uint8_t> facts_of(pg::Memory& memory, const Plan& plan,
                                 const navigator::Extract& extract) {
    const core::Outline& outline = extract.nodes->outline();
    const auto facts = memory.take_array<std::uint8_t>(outline.size());
    for (const Id hit : extract.starts) {
        facts[hit] = kExists | kIsMatch;
    }
    for (Id node = outline.size(); node-- > 0;) {
        CHECK_FOR_INTERRUPTS();
        std::uint8_t& own = facts[node];
        own |= plan.has_search ? 0 : kExists;
        if ((own & kExists) == 0) {
            continue;
        }
        own |= plan.is_shown >= 0 && navigator::meets(*extract.nodes, node, plan.is_shown)
                   ? kIsShown
                   : 0;
        if (const Id up = outline.up(node); up != kNone) {
            facts[up] |= kExists | kHasChildren |
                         ((own & (kIsShown | kHasShownBelow)) != 0 ? kHasShownBelow : 0);
        }
    }
    return facts;
}

pg::Array<Visible> select(pg::Memory& memory, const Plan& plan, const Nodes& nodes,
                          std::span<const std::uint8_t> facts, Expansion& expansion) {
    struct Open {
        Id index;
        std::int64_t levels;
    };
    const core::Outline& outline = nodes.outline();
    pg::Array<Visible> visible(memory);
    pg::Array<Open> path(memory);
    const auto close_before = [&](Id node) {
        for (; !path.empty() && outline.end(visible[path.back().index].node) <= node; path.pop()) {
            visible[path.back().index].tree_size = visible.size() - path.back().index;
        }
    };
    for (Id node = 0; node < outline.size();) {
        CHECK_FOR_INTERRUPTS();
        close_before(node);
        const std::uint8_t own = facts[node];
        const std::int64_t inherited = path.empty()
                                           ? expansion.top_levels()
                                           : std::max<std::int64_t>(path.back().levels - 1, 0);
        if ((own & kExists) == 0 || (inherited < 0 && (own & (kIsShown | kHasShownBelow)) == 0)) {
            node = outline.end(node);
            continue;
        }
        const bool is_leaf = (own & kHasChildren) == 0;
        const std::int64_t levels =
            is_leaf ? 0 : expansion.asked_below(nodes.get(node, plan.node_id), inherited);
        const bool is_open = levels > 0 || (own & kHasShownBelow) != 0;
        const Id up = path.empty() ? kNone : path.back().index;
        visible.add({node, 1, up + 1, up == kNone ? outline[node].level : visible[up].level + 1,
                     is_leaf   ? DrillState::kLeaf
                     : is_open ? DrillState::kExpanded
                               : DrillState::kCollapsed,
                     (own & kIsMatch) != 0});
        if (is_open) {
            path.add({static_cast<Id>(visible.size() - 1), levels});
        }
        node = is_open ? node + 1 : outline.end(node);
    }
    close_before(kNone);
    return visible;
}

class Rows final : public pg::Cursor {
public:
    Rows(const Plan& plan, const Nodes& nodes, std::span<const Visible> visible)
        : nodes_(nodes),
          visible_(visible),
          writer_(plan.columns, nodes.store()),
          state_names_{CStringGetTextDatum("leaf"), CStringGetTextDatum("expanded"),
                       CStringGetTextDatum("collapsed")} {}

    bool next(Datum* values, bool* nulls) override {
        if (index_ == visible_.size()) {
            return false;
        }
        const Visible& one = visible_[index_++];
        nodes_.prefetch_ahead(one.node);
        computed_[kRankColumn] = pg::bigint(index_);
        computed_[kTreeSizeColumn] = pg::bigint(one.tree_size);
        computed_[kParentRankColumn] = pg::bigint(one.parent_rank);
        if (one.parent_rank == 0) {
            computed_[kRootRankColumn] = pg::bigint(index_);
        }
        computed_[kLevelColumn] = pg::integer(one.level);
        computed_[kDrillStateColumn] = {state_names_[static_cast<int>(one.state)], false};
        computed_[kIsMatchColumn] = pg::boolean(one.is_match);
        writer_.write(nodes_.outline()[one.node].row, computed_.data(), values, nulls);
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    const Nodes& nodes_;
    std::span<const Visible> visible_;
    pg::RowWriter writer_;
    std::array<Datum, 3> state_names_;
    std::array<NullableDatum, kComputedCount> computed_{};
    Id index_ = 0;
};

}  // namespace

pg::Cursor& visible_rows(const pg::Call& call, const Plan& plan) {
    Expansion expansion(call, plan);
    const navigator::Extract extract = read(call, plan, expansion);
    const pg::Array<Visible> visible =
        select(call.memory, plan, *extract.nodes, facts_of(call.memory, plan, extract), expansion);
    pg::check_rows(visible.size(), "Show fewer levels");
    pg::report_progress("nodes visible", visible.size());
    return pg::make<Rows>(plan, *extract.nodes, visible);
}

}  // namespace hierarchy::visible
