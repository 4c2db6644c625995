// What a guard knows of the links above some keys, or of those below. It grows as rows are checked.
//
// The known keys are closed: all the keys that one leads to are known too. So a cycle lies wholly
// within the keys that one exploration adds, a key's height never changes, and each key and link is
// looked at once however many rows of a statement lead to it.
#pragma once

#include "core/edge_paths.h"
#include "guard/link_scan.h"
#include "rows/key_index.h"

namespace hierarchy::guard {

// A way in which other transactions may end. By default it leaves them all open, so that it has
// every link that may come to be.
struct Outcome {
    [[nodiscard]] bool has(Doubt doubt) const {
        return has_only_certain_links ? doubt.is_none()
                                      : !list_member_oid(aborted, doubt.adder) &&
                                            !list_member_oid(committed, doubt.remover);
    }

    bool has_only_certain_links = false;
    const List* committed = NIL;
    const List* aborted = NIL;
};

class KnownLinks {
public:
    // The number that all rows with no key share. They are leaves, so nothing leads on from it.
    static constexpr Id kKeyless = 0;

    KnownLinks(pg::Memory& memory, const GuardPlan& plan, Direction direction);

    // kNone for a key that is not known.
    Id find(const NullableDatum* key);

    // Reads the links that a key leads to, which is not known yet, and returns its number.
    Id explore(LinkScan& scan, const NullableDatum* key);

    // These count every link that may come to be. The first is kept only for a guard with a limit
    // on the depth, and the second only for one without.
    [[nodiscard]] Id height(Id key) const { return summaries_[key]; }
    [[nodiscard]] bool reach_each_other(Id one, Id other) const {
        return other != kNone && summaries_[one] == summaries_[other];
    }

    // What core::longest_path or core::shortest_cycle finds from a key, in an outcome. The path
    // leaves that key for `second`, unless that is kNone.
    using Search = decltype(core::longest_path);
    const core::Path& path(Search search, const Outcome& outcome, Id start, Id second = kNone);

    [[nodiscard]] std::size_t link_count() const { return links_.size(); }
    [[nodiscard]] Doubt doubt_of(Id link) const { return doubts_[link]; }
    [[nodiscard]] Id end_of(Id link) const { return links_[link].to; }
    const char* show(Id key);

private:
    Id add(const NullableDatum* key);
    const NullableDatum* key_of(Id number) { return keys_.key(number - 1); }
    [[nodiscard]] Id key_count() const { return keys_.values().size() + 1; }
    void add_link(Id from, const Link& link);
    void summarize(Id first_key, Id first_link);

    pg::Memory* memory_;
    Array<rows::KeyType> types_;  // a copy, as it may outlast the plan
    Direction direction_;
    bool has_index_;
    bool keeps_heights_;
    rows::ValueSet keys_;  // in which their numbers are less by 1
    Array<core::Edge> links_;
    Array<Doubt> doubts_;
    Array<Id> summaries_;  // for each key, its height or its strong component
    bool has_all_links_ = false;
};

}  // namespace hierarchy::guard
