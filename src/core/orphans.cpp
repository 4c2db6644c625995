// Top orphans, then islands, and the same again with the rows left until there are none. Without
// periods one round does it. With them a tree can leave rows behind, even part of its own island,
// and there can be as many rounds as rows. So nothing is worked out afresh for a round: placing a
// row updates the counts that tell when another row or a cycle has nothing left above it.
#include "core/unfolding.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "core/components.h"
#include "core/cycles.h"
#include "core/search.h"

namespace hierarchy::core {
namespace {

class RootChooser {
public:
    RootChooser(Runtime& runtime, const Rows& rows, std::span<const Id> orphans, Forest& forest)
        : runtime_(runtime),
          rows_(rows),
          orphans_(orphans),
          forest_(forest),
          search_(runtime, rows, forest.children),
          position_(filled(runtime, rows.key.size(), kNone)),
          left_with_key_(zeroed<Id>(runtime, rows.key.size())),
          left_(orphans.size()),
          tops_(&runtime),
          group_of_(&runtime),
          vertex_of_(&runtime),
          next_in_group_(&runtime),
          groups_(&runtime),
          broken_(&runtime),
          islands_(&runtime) {
        sweep(runtime, 0, orphans.size(), [&](Id position) {
            position_[orphans[position]] = position;
            ++left_with_key_[key_or_row(rows, orphans[position])];
        });
        sweep(runtime, 0, orphans.size(), [&](Id position) {
            const Id parent = rows.parent[orphans[position]];
            if (parent == kNone || left_with_key_[parent] == 0) {
                tops_.push(position);
            }
        });
    }

    void choose(Cycles cycles) {
        plant_top_orphans();
        if (left_ > 0) {
            start_groups();
        }
        while (left_ > 0) {
            for (Id row = next_island(); row != kNone; row = next_island()) {
                if (cycles == Cycles::kError) {
                    refuse_island(row);
                }
                plant({row, true});
                grow_trees();
            }
            plant_top_orphans();
        }
    }

private:
    // Positions in sibling order, lowest first.
    using Queue = std::priority_queue<Id, Vector<Id>, std::greater<>>;

    // Keys that reach each other through rows left.
    struct Group {
        Id first_row = kNone;  // of those on its cycles; next_in_group_ has the others, in order
        Id ways_in = 0;        // rows left that lead into it
        bool is_broken = false;
    };

    [[nodiscard]] bool is_left(Id row) const { return position_[row] != kNone; }

    void plant(Root root) {
        forest_.roots.push_back(root);
        search_.start_at(root.row, validity_of(rows_, root));
    }

    // All are chosen before any is placed, as placing one makes new top orphans.
    void plant_top_orphans() {
        const std::size_t first = forest_.roots.size();
        for (; !tops_.empty(); tops_.pop()) {
            runtime_.tick();
            if (const Id row = orphans_[tops_.top()]; is_left(row)) {
                plant({row, false});
            }
        }
        for (std::size_t index = first; index < forest_.roots.size(); ++index) {
            runtime_.tick();
            place(forest_.roots[index].row);
        }
        grow_trees();
    }

    void grow_trees() {
        search_.run(kAnyDepth, [&](const Search::Step& step) {
            place(step.row);
            return Search::Verdict::kFollow;
        });
    }

    void place(Id row) {
        if (!is_left(row)) {
            return;
        }
        position_[row] = kNone;
        --left_;
        const Id key = key_or_row(rows_, row);

        // Without periods, the children are about to be placed too.
        if (--left_with_key_[key] == 0 && !rows_.period.empty()) {
            for (const Id child : forest_.children.of(key)) {
                runtime_.tick();
                if (is_left(child)) {
                    tops_.push(position_[child]);
                }
            }
        }

        if (groups_.empty() || group_of_[key] == kNone || groups_[group_of_[key]].is_broken) {
            return;
        }
        Group& group = groups_[group_of_[key]];
        if (rows_.parent[row] != kNone && group_of_[rows_.parent[row]] == group_of_[key]) {
            group.is_broken = true;
            broken_.push_back(group_of_[key]);
        } else if (--group.ways_in == 0) {
            islands_.push(position_[group.first_row]);
        }
    }

    // Puts every row that could lie on a cycle into one broken group, for split() to sort out.
    void start_groups() {
        group_of_ = filled(runtime_, rows_.key.size(), kNone);
        vertex_of_ = filled(runtime_, rows_.key.size(), kNone);
        next_in_group_ = filled(runtime_, rows_.key.size(), kNone);
        Group all{.is_broken = true};
        for (std::size_t position = orphans_.size(); position-- > 0;) {
            runtime_.tick();
            const Id row = orphans_[position];
            if (is_left(row) && rows_.key[row] != kNone && rows_.parent[row] != kNone &&
                !forest_.children.of(rows_.key[row]).empty()) {
                next_in_group_[row] = std::exchange(all.first_row, row);
            }
        }
        groups_.push_back(all);
        broken_.push_back(0);
    }

    // Replaces a group that has lost rows with the groups that its remaining rows form.
    void split(Id broken) {
        Vector<Id> keys(&runtime_);
        const auto vertex = [&](Id key) {
            if (vertex_of_[key] == kNone) {
                vertex_of_[key] = static_cast<Id>(keys.size());
                keys.push_back(key);
            }
            return vertex_of_[key];
        };
        Vector<Id> members(&runtime_);
        Vector<Edge> edges(&runtime_);
        for (Id row = groups_[broken].first_row; row != kNone; row = next_in_group_[row]) {
            runtime_.tick();
            group_of_[rows_.key[row]] = kNone;
            if (is_left(row)) {
                members.push_back(row);
                edges.push_back({vertex(rows_.parent[row]), vertex(rows_.key[row])});
            }
        }
        if (members.empty()) {
            return;
        }
        const Vector<Id> component =
            strong_components(runtime_, static_cast<Id>(keys.size()), edges);

        const std::size_t first_new = groups_.size();
        auto group_of_component = filled(runtime_, keys.size(), kNone);
        for (std::size_t index = members.size(); index-- > 0;) {
            runtime_.tick();
            if (component[edges[index].from] == component[edges[index].to]) {
                join(members[index], group_of_component[component[edges[index].to]]);
            }
        }
        for (const Id key : keys) {
            runtime_.tick();
            vertex_of_[key] = kNone;
        }
        for (std::size_t index = first_new; index < groups_.size(); ++index) {
            runtime_.tick();
            if (groups_[index].ways_in == 0) {
                islands_.push(position_[groups_[index].first_row]);
            }
        }
    }

    // Puts a row that lies on a cycle at the front of its group, which is made if it is kNone.
    void join(Id row, Id& group_id) {
        if (group_id == kNone) {
            group_id = static_cast<Id>(groups_.size());
            groups_.emplace_back();
        }
        Group& group = groups_[group_id];
        const Id key = rows_.key[row];
        if (group_of_[key] == kNone) {
            group_of_[key] = group_id;
            group.ways_in += left_with_key_[key];
        }
        --group.ways_in;
        next_in_group_[row] = std::exchange(group.first_row, row);
    }

    // The first row that lies on a cycle into which nothing left leads, or kNone.
    Id next_island() {
        for (; !broken_.empty(); broken_.pop_back()) {
            split(broken_.back());
        }
        while (!islands_.empty()) {
            runtime_.tick();
            const Id row = orphans_[islands_.top()];
            islands_.pop();

            // The group may have been split since it was queued.
            const Id group = group_of_[rows_.key[row]];
            if (group != kNone && groups_[group].first_row == row && groups_[group].ways_in == 0) {
                return row;
            }
        }
        return kNone;
    }

    [[noreturn]] void refuse_island(Id row) {
        Search search(runtime_, without_periods(rows_), forest_.children);
        refuse(Refusal::Cause::kCycle, shortest_cycle(search, row, [&](const Search::Step& step) {
                   return is_left(step.row);
               }));
    }

    Runtime& runtime_;
    const Rows& rows_;
    std::span<const Id> orphans_;
    Forest& forest_;
    Search search_;

    Vector<Id> position_;  // by row: its place in orphans_ while it is left, then kNone
    Vector<Id> left_with_key_;
    std::size_t left_;
    Queue tops_;

    Vector<Id> group_of_;   // by key
    Vector<Id> vertex_of_;  // by key; all kNone outside split()
    Vector<Id> next_in_group_;
    Vector<Group> groups_;
    Vector<Id> broken_;
    Queue islands_;
};

}  // namespace

Forest orphan_forest(Runtime& runtime, const Rows& rows, std::span<const Id> orphans,
                     Cycles cycles) {
    Forest forest{Vector<Root>(&runtime), group_rows(runtime, rows.parent, orphans), kAnyDepth};
    RootChooser(runtime, rows, orphans, forest).choose(cycles);
    return forest;
}

}  // namespace hierarchy::core
