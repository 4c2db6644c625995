// A written link that breaks the guard's rule if all the links that may come to be do.
//
// They need not all come to be. Another transaction's move shows the old link beside the new, and
// one that swaps a parent and a child shows a cycle that no outcome has. So the row is refused only
// for a path of certain links, and it waits only for a path that some outcome has whole.
#pragma once

#include "guard/known_links.h"

namespace hierarchy::guard {

// Its links must all have been read in one scan.
struct Suspect {
    // Raises if the rule is broken however other transactions end.
    void refuse_if_certain(const TriggerData& event) const;

    // A transaction to wait for, or none if the rule holds in every outcome. Each one that is taken
    // both to commit and to abort uses up one of `splits_left`. With none left, it is waited for.
    TransactionId find_rival(int& splits_left, const Outcome& outcome = {}) const;

    const GuardPlan* plan;
    KnownLinks* above;
    Id node;  // in `above`
    Id parent;
    KnownLinks* below = nullptr;
    Id node_below = kNone;  // kNone if nothing below it counts

    // The written row has no key. Then `node` is its parent, and the link leads down from that.
    bool is_keyless = false;
};

}  // namespace hierarchy::guard
