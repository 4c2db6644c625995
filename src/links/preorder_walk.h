// Walks down a source whose key is unique, depth first, and reads only as far as rows are taken.
//
// With a unique key each row has one path, so this gives the order of core::walk_down() without
// looking ahead. A stack holds, for each row on the path, those of its children that have been read
// and not yet visited. To begin after a row, it climbs from there and sets the stack up as it would
// have been.
//
// The lookups of children stay open between rows, as a part of the calling query. That query's own
// scans hold the same things, so the server already runs it throughout with one snapshot and one
// resource owner, in whichever subtransaction it is fetched, and never resumes it after an error.
#pragma once

#include "core/walk.h"
#include "links/children.h"
#include "links/key_walk.h"

namespace hierarchy::links {

class PreorderWalk {
public:
    // Whether the source has the indexes for it.
    static bool suits(const ChildQueries& queries);

    // `keys` are the start keys. The walk adds those that it follows.
    PreorderWalk(const pg::Call& call, const ChildQueries& queries, Pruning pruning,
                 rows::ValueSet& keys, core::WalkLimits limits);

    // Reads the start rows, and if `after` is given, the path to its rows. Returns how many of
    // those lie at or below a start; the walk goes on after the first. Nothing is returned if only
    // some start keys have rows: the children of the others must then be merged.
    std::optional<Id> start(rows::ValueSet* after);

    std::optional<core::Visit> next();

    // Whether it has cost a scan already, and what is left seems to cost another.
    bool favours_scan();

    [[nodiscard]] const rows::RowStore& store() const { return store_; }
    void close();

private:
    // The children of a key, or the start rows. Those in waiting_ are from `begin` to before `end`.
    struct Siblings {
        Id key;
        Id distance;
        Id begin;
        Id next;
        Id end;
        Id last = kNone;  // the last row that was read, or the row to go on after
        Id taken = 0;
        Id visits_before = 0;
        bool has_more = true;
    };

    Id read_row(sql::Lookup& by_key, const NullableDatum* key);
    Array<Id> path_to(sql::Lookup& by_key, const NullableDatum* key);
    void go_past(std::span<const Id> path);
    void push(Id key, Id distance);
    void push_children(Id row, Id key, Id distance);
    Id peek();
    void take();
    void note_rows();

    const pg::Call& call_;
    const ChildQueries& queries_;
    Pruning pruning_;
    rows::ValueSet& keys_;
    Id start_count_;
    core::WalkLimits limits_;
    rows::RowStore store_;
    KeyBuffer key_;
    ChildReader* children_ = nullptr;
    Array<Siblings> stack_;
    Array<Id> waiting_;
    Id visits_ = 0;
    std::uint64_t rows_noted_ = 0;
};

}  // namespace hierarchy::links
