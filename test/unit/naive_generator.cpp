#include "naive_generator.h"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <set>

namespace hierarchy::core::test {
namespace {

using RowList = std::vector<Id>;  // always in sibling order

struct Tree {
    Id row;
    int flags;
    Period validity;
    std::vector<Tree> children;
};

bool matches(int left, int right) {
    return left != kNull && left == right;
}

class NaiveGenerator {
public:
    NaiveGenerator(const Source& source, const Options& options)
        : table_(source.table()), options_(options), all_(table_.size()) {
        std::iota(all_.begin(), all_.end(), 0);
        std::ranges::sort(all_, [&](Id left, Id right) { return source.precedes(left, right); });
    }

    NaiveResult run() {
        std::vector<Tree> trees;
        left_ = all_;
        for (const Id row : all_) {
            if (table_[row].is_start && options_.depth.value_or(0) >= 0) {
                trees.push_back(options_.spantree ? spanning_tree(row)
                                                  : expand(row, 0, table_[row].period, all_, {}));
            }
        }
        result_.orphans = left_;

        if (options_.orphans == Orphans::kRoot || options_.orphans == Orphans::kAdopt) {
            const bool adopt = options_.orphans == Orphans::kAdopt && !trees.empty();
            add_orphans(adopt ? trees.back().children : trees);
        }
        for (const Tree& tree : trees) {
            number(tree, 0, 1);
        }
        result_.refusal = judge();
        return result_;
    }

private:
    Tree expand(Id row, int flags, Period validity, const RowList& rows, std::vector<int> above) {
        Tree tree{row, flags, validity, {}};
        if ((flags & kIsGenerated) == 0) {
            std::erase(left_, row);
        }
        const int key = table_[row].key;
        if (std::ranges::any_of(above, [&](int other) { return matches(key, other); })) {
            tree.flags |= kIsCycle;
            return tree;
        }
        if (options_.depth == static_cast<int>(above.size())) {
            return tree;
        }
        above.push_back(key);
        for (const Id child : rows) {
            const Period cut{std::max(validity.from, table_[child].period.from),
                             std::min(validity.until, table_[child].period.until)};
            if (matches(table_[child].parent, key) && cut.from < cut.until) {
                tree.children.push_back(expand(child, flags & kIsOrphan, cut, rows, above));
            }
        }
        return tree;
    }

    [[nodiscard]] Tree spanning_tree(Id row) const {
        Tree root{row, 0, kUnbounded, {}};
        std::set<int> seen{table_[row].key};
        for (std::deque<std::pair<Tree*, int>> queue{{&root, 0}}; !queue.empty();
             queue.pop_front()) {
            const auto [tree, distance] = queue.front();
            for (const Id child : all_) {
                if (options_.depth != distance &&
                    matches(table_[child].parent, table_[tree->row].key) &&
                    (table_[child].key == kNull || seen.insert(table_[child].key).second)) {
                    tree->children.push_back({child, 0, kUnbounded, {}});
                }
            }
            for (Tree& child : tree->children) {
                queue.emplace_back(&child, distance + 1);
            }
        }
        return root;
    }

    void add_orphans(std::vector<Tree>& trees) {
        while (!left_.empty()) {
            RowList tops = left_;
            std::erase_if(tops, [&](Id row) {
                return std::ranges::any_of(left_, [&](Id other) {
                    return matches(table_[row].parent, table_[other].key);
                });
            });
            for (const Id row : tops) {
                trees.push_back(expand(row, kIsOrphan, table_[row].period, result_.orphans, {}));
            }
            for (Id row = first_island_row(); row != kNone; row = first_island_row()) {
                trees.push_back(
                    expand(row, kIsOrphan | kIsGenerated, kUnbounded, result_.orphans, {}));
            }
        }
    }

    // The rows left that `row` leads to, in one step or more.
    [[nodiscard]] std::set<Id> below(Id row) const {
        std::set<Id> found;
        for (std::deque<Id> queue{row}; !queue.empty(); queue.pop_front()) {
            for (const Id child : left_) {
                if (matches(table_[child].parent, table_[queue.front()].key) &&
                    found.insert(child).second) {
                    queue.push_back(child);
                }
            }
        }
        return found;
    }

    [[nodiscard]] Id first_island_row() const {
        for (const Id row : left_) {
            const std::set<Id> reached = below(row);
            if (reached.contains(row) && std::ranges::all_of(left_, [&](Id other) {
                    return reached.contains(other) || !below(other).contains(row);
                })) {
                return row;
            }
        }
        return kNone;
    }

    void number(const Tree& tree, Id parent_rank, Id level) {
        auto& nodes = result_.nodes;
        nodes.push_back(
            {tree.row, 0, parent_rank, level, tree.flags, tree.validity.from, tree.validity.until});
        const auto rank = static_cast<Id>(nodes.size());
        for (const Tree& child : tree.children) {
            number(child, rank, level + 1);
        }
        nodes[rank - 1].tree_size = static_cast<Id>(nodes.size()) - rank + 1;
    }

    [[nodiscard]] std::optional<Refusal::Cause> judge() const {
        std::map<int, int> occurrences;
        std::set<int> with_children;
        for (const NaiveNode& node : result_.nodes) {
            if (options_.cycles == Cycles::kError &&
                (node.flags & (kIsCycle | kIsGenerated)) != 0) {
                return Refusal::Cause::kCycle;
            }
            ++occurrences[table_[node.row].key];
            if (node.tree_size > 1) {
                with_children.insert(table_[node.row].key);
            }
        }
        for (const auto& [key, count] : occurrences) {
            const bool permitted = options_.multiple_parents == MultipleParents::kAllowed ||
                                   (options_.multiple_parents == MultipleParents::kLeavesOnly &&
                                    !with_children.contains(key));
            if (key != kNull && count > 1 && !permitted) {
                return Refusal::Cause::kMultipleParents;
            }
        }
        if (options_.orphans == Orphans::kError && !result_.orphans.empty()) {
            return Refusal::Cause::kOrphans;
        }
        if (result_.nodes.size() > options_.max_rows) {
            return Refusal::Cause::kTooManyRows;
        }
        return std::nullopt;
    }

    const Table& table_;
    const Options& options_;
    RowList all_;
    RowList left_;
    NaiveResult result_;
};

}  // namespace

NaiveResult generate_naively(const Source& source, const Options& options) {
    return NaiveGenerator(source, options).run();
}

std::vector<NaiveNode> to_naive(const Hierarchy& hierarchy) {
    std::vector<NaiveNode> nodes;
    for (std::size_t index = 0; index < hierarchy.nodes.size(); ++index) {
        const Node& node = hierarchy.nodes[index];
        const Period validity = hierarchy.validity.empty() ? kUnbounded : hierarchy.validity[index];
        nodes.push_back({node.row, node.tree_size, node.parent_rank, node.level,
                         hierarchy.flags[index], validity.from, validity.until});
    }
    return nodes;
}

}  // namespace hierarchy::core::test
