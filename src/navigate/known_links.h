// The links of a table that many calls of hierarchy_contains() have read, and their answers.
#pragma once

#include "input/table_walk.h"
#include "links/walk_cost.h"

namespace hierarchy::navigate {

// Keys are known by their numbers. A function here that returns nothing has met the end of its
// memory, or has stopped because a scan is due; what was known before stays true.
class KnownLinks {
public:
    // False for rows that are volatile, or that are fetched only by arrays of keys, as foreign ones
    // are.
    static bool suits(const input::WalkedTable& table);

    // It takes its memory from the call, which must outlast it.
    KnownLinks(const pg::Call& call, const input::WalkedTable& table);

    // The key must not be NULL.
    std::optional<Id> number_of(const NullableDatum* key);

    // Forgets the answers, but not the links.
    void set_ancestors(std::span<const Id> ancestors);

    std::optional<bool> contains(Id key) {
        const Node& node = nodes_[key];
        return node.answered_in == round_ ? node.has_rows && node.answer : search(key);
    }

    // Whether climbing has by now cost as much as a scan would.
    [[nodiscard]] bool is_scan_due() const { return is_scan_due_; }
    void rule_out_scan() { may_scan_ = is_scan_due_ = false; }

    // Reads the whole table, before anything else is. Returns whether it has fitted.
    bool scan();

    [[nodiscard]] bool is_full() const;

private:
    struct Node {
        std::uint64_t ancestor_in = 0;  // a round
        std::uint64_t answered_in = 0;
        Id first_link = kNone;
        bool is_read = false;
        bool has_rows = false;
        bool has_passing_row = false;
        bool answer = false;  // for a row that has this as its parent key
    };
    struct Link {
        Id parent;
        Id next;
    };
    struct Step {
        Id key;
        Id from;  // the step that led here
    };

    Id add_key(const NullableDatum* key);
    void add_row(Id key, const TupleTableSlot* row);
    bool read(Id key);
    std::optional<Id> find_path(Id key);
    std::optional<bool> search(Id key);

    const pg::Call& call_;
    const links::SourceQueries& queries_;
    links::Pruning pruning_;
    links::KeyBuffer parts_;
    rows::ValueSet keys_;
    Array<Node> nodes_;
    Array<Link> links_;
    Array<Step> steps_;
    std::uint64_t round_ = 1;  // There is one for each set of ancestors.

    MemoryContext scratch_;
    sql::Lookup* lookup_ = nullptr;        // open only during a search
    std::optional<links::WalkCost> cost_;  // unless the key has no index
    bool may_scan_ = true;
    bool is_scan_due_ = false;
    bool is_whole_ = false;
};

}  // namespace hierarchy::navigate
