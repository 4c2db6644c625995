// What a guard knows of the links above some keys. It grows as more rows are checked.
//
// The known keys are closed: all the parent keys of one are known too. So a cycle lies wholly
// within the keys that one exploration adds, and each key and link is looked at once however many
// rows of a statement lie below it.
#pragma once

#include "core/components.h"
#include "guard/link_scan.h"
#include "rows/key_index.h"

namespace hierarchy::guard {

class Ancestry {
public:
    Ancestry(pg::Memory& memory, const GuardPlan& plan);

    // kNone for a key that is not known.
    Id find(const NullableDatum* key) { return keys_.find(key); }

    // Reads the links above a key that is not known, and returns its number.
    Id explore(LinkScan& scan, const NullableDatum* key);

    [[nodiscard]] bool reach_each_other(Id one, Id other) const {
        return other != kNone && components_[one] == components_[other];
    }

    // The links of a shortest cycle that begins with the link from `node` to `parent`, or none.
    Array<Id> cycle_through(Id node, Id parent, bool with_doubtful_links);

    [[nodiscard]] std::size_t link_count() const { return links_.size(); }
    [[nodiscard]] TransactionId doubt_of(Id link) const { return doubts_[link]; }
    const char* show_node_of(Id link);

private:
    void add_link(Id node, const Link& link);
    void find_components(Id first_key, Id first_link);

    pg::Memory* memory_;
    Array<rows::KeyType> types_;  // a copy, as it may outlast the plan
    bool has_node_index_;
    rows::ValueSet keys_;
    Array<core::Edge> links_;
    Array<TransactionId> doubts_;
    Array<Id> components_;
    bool has_all_links_ = false;
};

}  // namespace hierarchy::guard
