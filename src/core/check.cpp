#include "core/check.h"

#include <cstddef>
#include <utility>

#include "core/cycles.h"
#include "core/row_groups.h"
#include "core/search.h"

namespace hierarchy::core {
namespace {

class Checker {
public:
    Checker(Runtime& runtime, const Rows& rows, std::span<const Id> parent_value)
        : runtime_(runtime),
          rows_(without_periods(rows)),
          parent_value_(parent_value),
          count_(static_cast<Id>(rows.key.size())),
          children_(group_rows(runtime, rows.parent)),
          groups_(find_cycle_groups(runtime, rows_, children_)),
          search_(runtime, rows_, children_),
          is_descendant_(&runtime),
          result_{Vector<Finding>(&runtime), Vector<Id>(&runtime)} {}

    Findings run() && {
        report_cycles();
        is_descendant_ = search_.find_descendants(kAnyDepth);
        report_repeated_keys();
        report_each(Problem::kMissingParent, [&](Id row) { return misses_parent(row); });
        report_each(Problem::kUnreachable, [&](Id row) {
            return !is_start(row) && is_descendant_[row] == 0 && !misses_parent(row);
        });
        report_each(Problem::kNullKey, [&](Id row) { return rows_.key[row] == kNone; });
        return std::move(result_);
    }

private:
    [[nodiscard]] bool is_start(Id row) const { return rows_.is_start[row] != 0; }

    [[nodiscard]] bool misses_parent(Id row) const {
        return !is_start(row) && rows_.parent[row] == kNone && parent_value_[row] != kNone;
    }

    [[nodiscard]] bool is_on_cycle(Id row) const {
        return groups_.same_group(rows_.key[row], rows_.parent[row]);
    }

    void report(Problem problem, Id row, Id count, std::span<const Id> related = {}) {
        const auto begin = static_cast<Id>(result_.related.size());
        for (const Id other : related) {
            runtime_.tick();
            result_.related.push_back(other);
        }
        result_.findings.push_back(
            {problem, row, count, begin, static_cast<Id>(result_.related.size())});
    }

    template <typename Predicate>
    void report_each(Problem problem, Predicate has_problem) {
        sweep(runtime_, 0, count_, [&](Id row) {
            if (has_problem(row)) {
                report(problem, row, 1);
            }
        });
    }

    // Each search stays inside its group, so together they are linear.
    void report_cycles() {
        if (groups_.empty()) {
            return;
        }
        auto unreported_keys = zeroed<Id>(runtime_, count_);
        sweep(runtime_, 0, count_, [&](Id key) {
            if (groups_.of_key[key] != kNone) {
                ++unreported_keys[groups_.of_key[key]];
            }
        });
        sweep(runtime_, 0, count_, [&](Id row) {
            if (!is_on_cycle(row)) {
                return;
            }
            const Id key = rows_.key[row];
            if (const Id keys = std::exchange(unreported_keys[groups_.of_key[key]], 0); keys > 0) {
                report(Problem::kCycle, row, keys,
                       shortest_cycle(search_, row, [&](const Search::Step& step) {
                           return groups_.same_group(step.key, key);
                       }));
            }
        });
    }

    void report_repeated_keys() {
        const RowGroups by_key = group_rows(runtime_, rows_.key);

        // By parent value, with NULL last: the first row that has it, of the latest key to have it.
        auto first_with_parent = filled(runtime_, std::size_t{count_} + 1, kNone);
        auto copies = zeroed<Id>(runtime_, count_);
        Vector<Id> parents(&runtime_);

        sweep(runtime_, 0, count_, [&](Id key) {
            parents.clear();
            bool is_root_and_child = false;
            for (const Id row : by_key.of(key)) {
                runtime_.tick();
                Id& first = first_with_parent[std::min(parent_value_[row], count_)];
                if (first == kNone || rows_.key[first] != key) {
                    first = row;
                    parents.push_back(row);
                }
                ++copies[first];

                // A root that is its own descendant has been reported as the cycle that it is.
                is_root_and_child |= is_start(row) && is_descendant_[row] != 0 && !is_on_cycle(row);
            }
            if (parents.size() > 1 || is_root_and_child) {
                report(Problem::kMultipleParents, key, static_cast<Id>(parents.size()), parents);
            }
        });
        sweep(runtime_, 0, count_, [&](Id row) {
            if (copies[row] > 1) {
                report(Problem::kDuplicateRow, row, copies[row]);
            }
        });
    }

    Runtime& runtime_;
    Rows rows_;
    std::span<const Id> parent_value_;
    Id count_;
    RowGroups children_;
    CycleGroups groups_;
    Search search_;
    Vector<std::uint8_t> is_descendant_;
    Findings result_;
};

}  // namespace

Findings check(Runtime& runtime, const Rows& rows, std::span<const Id> parent_value) {
    return Checker(runtime, rows, parent_value).run();
}

}  // namespace hierarchy::core
