// Finds cycles without unfolding the graph.
#pragma once

#include <span>

#include "core/forest.h"
#include "core/search.h"

namespace hierarchy::core {

// The groups of keys that reach each other, periods aside.
struct CycleGroups {
    Vector<Id> of_key;  // kNone for a key on no cycle; no entries at all if there is no cycle
    Vector<Id> rows;    // the rows that lie on a cycle

    [[nodiscard]] bool empty() const { return rows.empty(); }

    [[nodiscard]] bool same_group(Id key, Id other) const {
        return !empty() && key != kNone && other != kNone && of_key[key] != kNone &&
               of_key[key] == of_key[other];
    }
};

CycleGroups find_cycle_groups(Runtime& runtime, const Rows& rows, const RowGroups& children);

// A shortest path from `row` down to a row that repeats its key, by steps that meet `is_inside`.
// There must be one. Leaves `search` reset.
template <typename Predicate>
Vector<Id> shortest_cycle(Search& search, Id row, Predicate is_inside) {
    search.start_at(row, kAlways);
    const Id key = search.steps().front().key;
    search.run(kAnyDepth, [&](const Search::Step& step) {
        if (!is_inside(step)) {
            return Search::Verdict::kSkip;
        }
        return step.key == key ? Search::Verdict::kStop : Search::Verdict::kFollow;
    });
    Vector<Id> path = search.path_to_stop();
    search.reset();
    return path;
}

// Throws a Refusal if the forest would hold a cycle, given its depth and the periods.
void refuse_cycles(Runtime& runtime, const Rows& rows, const Forest& forest);

}  // namespace hierarchy::core
