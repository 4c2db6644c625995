// Plain trees take the fast path. Anything else is first described as forests that are still folded
// up, one of regular trees and one of orphans. The policies and the row limit are judged on those,
// and only a hierarchy that passes is unfolded. Where several refusals hold, the first of cycle,
// multiple parents, orphans and too many rows is given.
#include "core/generate.h"

#include <array>
#include <cstddef>
#include <utility>

#include "core/cycles.h"
#include "core/forest.h"
#include "core/search.h"
#include "core/unfolding.h"

namespace hierarchy::core {
namespace {

Hierarchy empty_hierarchy(Runtime& runtime) {
    return {Vector<Node>(&runtime), Vector<std::uint8_t>(&runtime), Vector<Period>(&runtime)};
}

struct Partition {
    Forest regular;
    Vector<Id> orphans;  // in sibling order; none if they are to be ignored
};

Partition partition(Runtime& runtime, const Rows& rows, SiblingOrder& order, Orphans policy,
                    Id depth) {
    const std::size_t count = rows.key.size();
    Vector<Id> starts =
        select_rows(runtime, count, [&](Id row) { return rows.is_start[row] != 0; });
    const auto is_descendant =
        Search(runtime, rows, group_rows(runtime, rows.parent)).find_descendants(depth);

    order.sort_one_group(starts);
    auto roots = zeroed<Root>(runtime, starts.size());
    sweep(runtime, 0, starts.size(), [&](Id index) { roots[index] = {starts[index], false}; });

    RowGroups children =
        group_rows(runtime, rows.parent,
                   select_rows(runtime, count, [&](Id row) { return is_descendant[row] != 0; }));
    if (const Id total = children.offsets[count]; total > 1) {
        order.sort({children.offsets.data(), count + 1}, {children.rows.data(), total});
    }

    Vector<Id> orphans(&runtime);
    if (policy != Orphans::kIgnore) {
        orphans = select_rows(runtime, count, [&](Id row) {
            return is_descendant[row] == 0 && rows.is_start[row] == 0;
        });
        order.sort_one_group(orphans);
    }
    return {{std::move(roots), std::move(children), depth}, std::move(orphans)};
}

// Refuses the first key that breaks the policy. Until then no key has had its children placed
// twice, so the walk is no longer than the source.
class ParentPolicy {
public:
    ParentPolicy(Runtime& runtime, const Rows& rows, MultipleParents policy)
        : rows_(rows),
          allows_leaves_(policy == MultipleParents::kLeavesOnly),
          keys_(filled(runtime, rows.key.size(), Key{})) {}

    bool enter(const Occurrence& node) {
        if (node.level > 1) {
            give_children(rows_.parent[node.row]);
        }
        if (rows_.key[node.row] != kNone) {
            Key& key = keys_[node.key];
            key.rows[key.rows[0] == kNone ? 0 : 1] = node.row;
            judge(key);
        }
        return true;
    }

    static void leave(Id /*key*/) {}
    [[nodiscard]] static bool is_done() { return false; }

    void give_children(Id key) {
        keys_[key].has_children = true;
        judge(keys_[key]);
    }

private:
    struct Key {
        std::array<Id, 2> rows{kNone, kNone};
        bool has_children = false;
    };

    void judge(const Key& key) const {
        if (key.rows[1] != kNone && (key.has_children || !allows_leaves_)) {
            refuse(Refusal::Cause::kMultipleParents, key.rows);
        }
    }

    const Rows& rows_;
    bool allows_leaves_;
    Vector<Key> keys_;
};

void refuse_multiple_parents(Runtime& runtime, const Rows& rows, const Forest& regular,
                             const std::optional<Forest>& orphans, const Options& options) {
    ParentPolicy policy(runtime, rows, options.multiple_parents);
    walk(runtime, rows, regular, regular.depth, policy);
    if (orphans) {
        if (options.orphans == Orphans::kAdopt && !regular.roots.empty()) {
            policy.give_children(key_or_row(rows, regular.roots.back().row));
        }
        walk(runtime, rows, *orphans, orphans->depth, policy);
    }
}

// Appends the nodes that it meets to a hierarchy.
class Unfolder {
public:
    Unfolder(const Rows& rows, std::uint8_t flags, Hierarchy& result)
        : has_periods_(!rows.period.empty()), flags_(flags), result_(result) {}

    bool enter(const Occurrence& node) {
        result_.nodes.push_back({node.row, 1, open_rank_, node.level});
        result_.flags.push_back(flags_ | (node.is_cycle ? kIsCycle : 0) |
                                (node.is_generated ? kIsGenerated : 0));
        if (has_periods_) {
            result_.validity.push_back(node.validity);
        }
        open_rank_ = static_cast<Id>(result_.nodes.size());
        return true;
    }

    void leave(Id /*key*/) {
        Node& node = result_.nodes[open_rank_ - 1];
        node.tree_size = static_cast<Id>(result_.nodes.size()) - open_rank_ + 1;
        open_rank_ = node.parent_rank;
    }

    [[nodiscard]] static bool is_done() { return false; }

private:
    bool has_periods_;
    std::uint8_t flags_;
    Hierarchy& result_;
    Id open_rank_ = 0;  // the deepest node whose subtree is not complete
};

Hierarchy unfold(Runtime& runtime, const Rows& rows, const Forest& regular,
                 const std::optional<Forest>& orphans, const Options& options) {
    std::uint64_t total = count_nodes(runtime, rows, regular, options.cycles, options.max_rows);
    if (orphans && total <= options.max_rows) {
        total += count_nodes(runtime, rows, *orphans, options.cycles, options.max_rows - total);
    }
    if (total > options.max_rows) {
        refuse_row_count(total);
    }

    Hierarchy result = empty_hierarchy(runtime);
    result.nodes.reserve(total);
    result.flags.reserve(total);
    result.validity.reserve(rows.period.empty() ? 0 : total);
    const auto append = [&](const Forest& forest, std::uint8_t flags) {
        Unfolder unfolder(rows, flags, result);
        walk(runtime, rows, forest, forest.depth, unfolder);
    };
    append(regular, 0);
    if (orphans) {
        append(*orphans, kIsOrphan);
    }
    return result;
}

// The hierarchy of any graph, with any orphans as roots.
Hierarchy general_trees(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                        const Options& options, Id depth) {
    const auto [regular, orphan_rows] = partition(runtime, rows, order, options.orphans, depth);
    if (options.spantree) {
        return spanning_trees(runtime, rows, regular, options.max_rows);
    }

    if (options.cycles == Cycles::kError) {
        refuse_cycles(runtime, rows, regular);
    }
    std::optional<Forest> orphans;
    if (!orphan_rows.empty() && options.orphans != Orphans::kError) {
        orphans.emplace(orphan_forest(runtime, rows, orphan_rows, options.cycles));
        if (options.cycles == Cycles::kError) {
            refuse_cycles(runtime, rows, *orphans);
        }
    }
    if (options.multiple_parents != MultipleParents::kAllowed) {
        refuse_multiple_parents(runtime, rows, regular, orphans, options);
    }
    if (!orphan_rows.empty() && options.orphans == Orphans::kError) {
        refuse(Refusal::Cause::kOrphans, orphan_rows);
    }
    return unfold(runtime, rows, regular, orphans, options);
}

// The orphans' trees already follow the last regular tree, so no rank changes.
void adopt_orphans(Runtime& runtime, Hierarchy& result) {
    Id adopter = 0;
    std::size_t first = 0;
    while (first < result.nodes.size() && (result.flags[first] & kIsOrphan) == 0) {
        runtime.tick();
        adopter = static_cast<Id>(first + 1);
        first += result.nodes[first].tree_size;
    }
    if (adopter == 0) {
        return;
    }
    result.nodes[adopter - 1].tree_size += static_cast<Id>(result.nodes.size() - first);
    sweep(runtime, first, result.nodes.size(), [&](Id index) {
        Node& node = result.nodes[index];
        if (node.level++ == 1) {
            node.parent_rank = adopter;
        }
    });
}

}  // namespace

Hierarchy generate(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                   const Options& options) {
    if (rows.key.empty() || options.depth.value_or(0) < 0) {
        return empty_hierarchy(runtime);
    }
    // No path has more edges than there are rows, and counting is cheaper without a depth.
    const Id depth = options.depth && std::cmp_less(*options.depth, rows.key.size())
                         ? static_cast<Id>(*options.depth)
                         : kAnyDepth;

    std::optional<Hierarchy> plain = plain_trees(runtime, rows, order, options, depth);
    Hierarchy result =
        plain ? std::move(*plain) : general_trees(runtime, rows, order, options, depth);
    if (options.orphans == Orphans::kAdopt) {
        adopt_orphans(runtime, result);
    }
    return result;
}

}  // namespace hierarchy::core
