// A depth-first walk waits for one cache miss after another, and needs sorted lists of children.
// Here each row only points to its parent, and every pass knows what it will touch next.
//
// Leaves are peeled off until nothing is left. That sums the tree sizes, and gives a queue in which
// each row comes before its parent. A row's rank is its parent's, plus one, plus the sizes of its
// earlier siblings. Those are added up in sibling order, and then the queue is run backwards. If
// the host knows the order of all rows at once, nothing is grouped or sorted.
//
// A row on a cycle is never peeled. So a row that the hierarchy leaves out is made its own parent.
#include "core/unfolding.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "core/forest.h"
#include "core/row_groups.h"

namespace hierarchy::core {
namespace {

constexpr Id kAhead = 48;

// An item is a row's place in the order of all rows if that is known, and else its number. After
// the rows' items come two imaginary parents, of the regular roots and of the top orphans.
//
// No processor can predict how many children a row has, so the loops do not branch on that.
class Peeling {
public:
    Peeling(Runtime& runtime, const Rows& rows, SiblingOrder& order)
        : runtime_(runtime),
          rows_(rows),
          order_(order),
          known_(order.known()),
          count_(static_cast<Id>(rows.key.size())),
          up_(for_each_item()),
          sizes_(for_each_item()),
          tallies_(for_each_item()),
          queue_(for_each_item()),
          ranks_(&runtime) {}

    // The number of nodes in the trees.
    [[nodiscard]] Id size() const { return sizes_[above_roots()] + sizes_[above_orphans()]; }

    void link(bool has_orphan_roots) {
        sweep(runtime_, 0, count_, [&](Id row) {
            if (is_ordered() && row + kAhead < count_) {
                prefetch(&known_.places[std::min(rows_.parent[row + kAhead], count_ - 1)]);
                prefetch<true>(&up_[known_.places[row + kAhead]]);
            }
            const Id item = item_of(row);
            if (rows_.is_start[row] != 0) {
                up_[item] = above_roots();
            } else if (rows_.parent[row] != kNone) {
                up_[item] = item_of(rows_.parent[row]);
            } else {
                up_[item] = has_orphan_roots ? above_orphans() : item;
            }
        });
    }

    // Fills the queue and the sizes. A tally is the number of children that are not yet peeled.
    void peel() {
        count_children();
        const Id* const up = up_.data();
        Id* const sizes = sizes_.data();
        Id* const waiting = tallies_.data();
        Id* const queue = queue_.data();
        sweep(runtime_, 0, count_, [&](Id item) { sizes[item] = 1; });
        for (const Id top : {above_roots(), above_orphans()}) {
            sizes[top] = 0;
            ++waiting[top];
        }

        // Most children are made after their parents, so one sweep from the end peels them all.
        Id end = 0;
        sweep(runtime_, 0, count_, [&](Id from_end) {
            const Id item = count_ - 1 - from_end;
            const Id ahead = up[std::max(item, kAhead) - kAhead];
            prefetch<true>(&sizes[ahead]);
            prefetch<true>(&waiting[ahead]);
            const Id parent = up[item];
            const Id is_leaf = waiting[item] == 0 ? 1 : 0;
            sizes[parent] += is_leaf * sizes[item];
            waiting[parent] -= is_leaf;
            waiting[item] -= is_leaf;  // so that it is not taken again
            queue[end] = item;
            end += is_leaf;
        });

        // The others join the queue as they become leaves.
        Id next = end;
        sweep(runtime_, 0, end < count_ ? count_ : 0, [&](Id item) {
            queue[end] = item;
            end += waiting[item] == 0 ? 1 : 0;
        });
        for (; next < end; ++next) {
            runtime_.tick();
            if (next + kAhead < end) {
                prefetch(&up[queue[next + kAhead]]);
                prefetch(&sizes[queue[next + kAhead]]);
                prefetch<true>(&sizes[up[queue[next + kAhead / 2]]]);
                prefetch<true>(&waiting[up[queue[next + kAhead / 2]]]);
            }
            const Id item = queue[next];
            const Id parent = up[item];
            sizes[parent] += sizes[item];
            queue[end] = parent;
            end += --waiting[parent] == 0 ? 1 : 0;
        }
        peeled_ = end;
    }

    // Leaves out the rows that no root leads to within the depth. A tally is the number of levels
    // that are left, counting the item's own.
    void prune(Id depth) {
        Id* const levels = cleared_tallies();
        levels[above_roots()] = levels[above_orphans()] = std::min(depth, count_) + 2;
        each_from_the_top(levels, [&](Id item, Id parent) {
            levels[item] = std::max<Id>(levels[parent], 1) - 1;
        });
        sweep(runtime_, 0, count_,
              [&](Id item) { up_[item] = levels[item] == 0 ? item : up_[item]; });
        peel();
    }

    // Children hang from the first row with their parent key. That is right unless the trees hold a
    // later row with the same key, or a root is a child in them too.
    [[nodiscard]] bool may_repeat_a_key() const {
        bool may_repeat = false;
        sweep(runtime_, 0, count_, [&](Id row) {
            const Id parent = rows_.parent[row];
            if ((key_or_row(rows_, row) != row && holds(row)) ||
                (rows_.is_start[row] != 0 && parent != kNone && holds(parent))) {
                may_repeat = true;
            }
        });
        return may_repeat;
    }

    Hierarchy rank() && {
        if (is_ordered()) {
            add_up_in_known_order();
        } else {
            sort_and_add_up();
        }
        hand_out_ranks();
        Vector<Id>(&runtime_).swap(tallies_);
        Vector<Id>(&runtime_).swap(queue_);
        return write_nodes();
    }

private:
    [[nodiscard]] Id above_roots() const { return count_; }
    [[nodiscard]] Id above_orphans() const { return count_ + 1; }
    [[nodiscard]] bool is_ordered() const { return !known_.rows.empty(); }
    [[nodiscard]] Id item_of(Id row) const { return is_ordered() ? known_.places[row] : row; }
    [[nodiscard]] bool holds(Id row) const { return up_[item_of(row)] != item_of(row); }

    // With spare entries, so that a loop may look ahead without testing for the end.
    [[nodiscard]] Vector<Id> for_each_item() const {
        return zeroed<Id>(runtime_, std::size_t{count_} + 2 + kAhead);
    }

    Id* cleared_tallies() {
        Id* const tallies = tallies_.data();
        sweep(runtime_, 0, std::size_t{count_} + 2, [=](Id item) { tallies[item] = 0; });
        return tallies;
    }

    // Calls step(item, its parent's tally) for the rows' items in turn.
    template <typename Step>
    void each_with_tally(Step step) {
        const Id* const up = up_.data();
        Id* const tallies = tallies_.data();
        sweep(runtime_, 0, count_, [&](Id item) {
            prefetch<true>(&tallies[up[item + kAhead]]);
            step(item, tallies[up[item]]);
        });
    }

    void count_children() {
        cleared_tallies();
        each_with_tally([](Id /*item*/, Id& children) { ++children; });
    }

    // Calls step(item, parent) for the items that were peeled, each after its parent. The step uses
    // the `values` of both.
    template <typename Step>
    void each_from_the_top(const Id* values, Step step) {
        const Id* const up = up_.data();
        const Id* const queue = queue_.data();
        const Id peeled = peeled_;
        sweep(runtime_, 0, peeled, [&](Id from_end) {
            const Id place = peeled - 1 - from_end;
            if (place >= kAhead) {
                const Id ahead = queue[place - kAhead];
                prefetch(&up[ahead]);
                prefetch<true>(&values[ahead]);
                prefetch(&values[up[queue[place - kAhead / 2]]]);
            }
            step(queue[place], up[queue[place]]);
        });
    }

    // A tally is the sum of the sizes of the children so far.
    void add_up_in_known_order() {
        ranks_ = for_each_item();
        cleared_tallies();
        each_with_tally([ranks = ranks_.data(), sizes = sizes_.data()](Id item, Id& sum) {
            ranks[item] = std::exchange(sum, sum + sizes[item]);
        });
    }

    // A tally is where the next child goes. An only child needs no sorting, and goes to a spare
    // place after the groups.
    void sort_and_add_up() {
        count_children();
        auto offsets = zeroed<Id>(runtime_, std::size_t{peeled_} / 2 + 2);
        std::size_t groups = 0;
        Id total = 0;
        sweep(runtime_, 0, std::size_t{count_} + 2, [&](Id item) {
            const Id children = tallies_[item];
            const Id is_group = children > 1 ? 1 : 0;
            tallies_[item] = is_group * total + (1 - is_group) * peeled_;
            total += is_group * children;
            offsets[groups + 1] = total;
            groups += is_group;
        });
        auto siblings = zeroed<Id>(runtime_, std::size_t{peeled_} + kAhead);
        if (groups > 0) {
            each_with_tally([&](Id row, Id& next) { siblings[next++] = row; });
            order_.sort({offsets.data(), groups + 1}, {siblings.data(), total});
        }

        cleared_tallies();
        ranks_ = std::move(tallies_);
        Id parent = kNone;
        Id sum = 0;
        sweep(runtime_, 0, total, [&](Id index) {
            const Id ahead = siblings[index + kAhead];
            prefetch(&up_[ahead]);
            prefetch(&sizes_[ahead]);
            prefetch<true>(&ranks_[ahead]);
            const Id row = siblings[index];
            sum *= std::exchange(parent, up_[row]) == up_[row] ? 1 : 0;
            ranks_[row] = std::exchange(sum, sum + sizes_[row]);
        });
    }

    // From here on `up_` has the parent's rank. A row that is left out keeps the rank 0.
    void hand_out_ranks() {
        if (peeled_ < count_) {
            sweep(runtime_, 0, count_, [&](Id item) { ranks_[item] *= up_[item] == item ? 0 : 1; });
        }
        Id* const ranks = ranks_.data();
        ranks[above_roots()] = 0;
        ranks[above_orphans()] = sizes_[above_roots()];
        each_from_the_top(ranks, [ranks, up = up_.data(), count = count_](Id item, Id parent) {
            const Id above = ranks[parent];
            ranks[item] += above + 1;
            up[item] = parent < count ? above : 0;
        });
    }

    Hierarchy write_nodes() {
        Hierarchy result{zeroed<Node>(runtime_, size()), zeroed<std::uint8_t>(runtime_, size()),
                         Vector<Period>(&runtime_)};
        sweep(runtime_, sizes_[above_roots()], size(),
              [&](Id index) { result.flags[index] = kIsOrphan; });

        Node* const nodes = result.nodes.data();
        const Id* const ranks = ranks_.data();
        const Id* const sizes = sizes_.data();
        const Id* const up = up_.data();
        const Id* const rows = is_ordered() ? known_.rows.data() : nullptr;
        sweep(runtime_, 0, count_, [=](Id item) {
            prefetch<true>(nodes + (std::max<Id>(ranks[item + kAhead], 1) - 1));
            if (const Id rank = ranks[item]; rank != 0) {
                nodes[rank - 1] = {rows == nullptr ? item : rows[item], sizes[item], up[item], 1};
            }
        });
        sweep(runtime_, 0, size(), [&](Id index) {
            if (Node& node = nodes[index]; node.parent_rank != 0) {
                node.level = nodes[node.parent_rank - 1].level + 1;
            }
        });
        return result;
    }

    Runtime& runtime_;
    const Rows& rows_;
    SiblingOrder& order_;
    TotalOrder known_;
    Id count_;
    Vector<Id> up_;  // the parent's item
    Vector<Id> sizes_;
    Vector<Id> tallies_;  // each step says what it counts in them
    Vector<Id> queue_;
    Id peeled_ = 0;     // the queue's length
    Vector<Id> ranks_;  // until hand_out_ranks(), the sum of the sizes of the earlier siblings
};

std::optional<Hierarchy> trees_without_periods(Runtime& runtime, const Rows& rows,
                                               SiblingOrder& order, const Options& options,
                                               Id depth) {
    Peeling trees(runtime, rows, order);
    trees.link(options.orphans == Orphans::kRoot || options.orphans == Orphans::kAdopt);
    trees.peel();
    if (depth != kAnyDepth || trees.size() < rows.key.size()) {
        trees.prune(depth);
    }
    if (trees.may_repeat_a_key() || trees.size() > options.max_rows ||
        (options.orphans != Orphans::kIgnore && trees.size() < rows.key.size())) {
        return std::nullopt;
    }
    return std::move(trees).rank();
}

// False if a row is left without any validity.
bool cut_periods(Runtime& runtime, const Rows& rows, Hierarchy& result) {
    result.validity = zeroed<Period>(runtime, result.nodes.size());
    bool all_remain = true;
    sweep(runtime, 0, result.nodes.size(), [&](Id index) {
        const Node& node = result.nodes[index];
        const Period above = node.level == 1 ? kAlways : result.validity[node.parent_rank - 1];
        result.validity[index] = validity_under(rows, node.row, above);
        all_remain &= !is_empty(result.validity[index]);
    });
    return all_remain;
}

}  // namespace

std::optional<Hierarchy> plain_trees(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                                     const Options& options, Id depth) {
    std::optional<Hierarchy> result = trees_without_periods(runtime, rows, order, options, depth);
    if (result && !rows.period.empty() && !cut_periods(runtime, rows, *result)) {
        return std::nullopt;
    }
    return result;
}

}  // namespace hierarchy::core
