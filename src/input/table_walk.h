// Walks the table of a row form from some keys, for the functions that list, nest or draw its rows.
#pragma once

#include "core/navigate.h"
#include "input/nodes.h"
#include "links/preorder_walk.h"
#include "sql/plan_cache.h"

namespace hierarchy::input {

// The table, its keys and the conditions, as the call's arguments give them.
class WalkedTable {
public:
    // `other_form` is for the hint about a source that is no table.
    WalkedTable(sql::CallPlan& plan, const pg::Call& call, const char* other_form);

    // Each row is to have these columns, at the same positions.
    void prepare(const sql::SelectList& reads, core::Direction direction);

    [[nodiscard]] sql::Source& source() const { return source_; }
    [[nodiscard]] const links::Definition& definition() const { return definition_; }
    [[nodiscard]] const links::SourceQueries& queries() const { return *queries_; }
    [[nodiscard]] links::Pruning pruning() const { return pruning_; }

    // Null for a walk upwards.
    [[nodiscard]] const links::ChildQueries* children() const { return children_; }

    // Adds the keys that an argument gives.
    void add_keys(rows::ValueSet& keys, const pg::Call& call, pg::Name argument) const;

private:
    sql::Source& source_;
    links::Definition definition_;
    std::optional<sql::Expression> only_;
    std::optional<sql::Expression> stop_;
    links::Pruning pruning_;
    const links::SourceQueries* queries_ = nullptr;
    const links::ChildQueries* children_ = nullptr;
};

// Rows that have been read, with at least all that a walk comes to from its start keys.
class WalkedRows {
public:
    // The start keys are the first `count` of `keys`. Without `read`, it scans the table.
    WalkedRows(const pg::Call& call, const WalkedTable& table, links::KeyedRows* read,
               rows::ValueSet& keys, Id count);

    std::span<core::Visit> walk(links::Pruning pruning, core::WalkLimits limits);

    [[nodiscard]] const links::Loaded& loaded() const { return loaded_; }

private:
    const pg::Call& call_;
    const WalkedTable& table_;
    links::Loaded loaded_{};
    Array<Id> start_keys_;
    Array<core::RowlessChild> rowless_children_;
};

// It lasts as long as the call's memory, and must be closed unless there is an error.
class TableWalk {
public:
    TableWalk(const pg::Call& call, const WalkedTable& table);

    // The row at a place in the result, which is at most one past those asked for so far. Nothing
    // is returned past the end. Distances are positive in either direction.
    std::optional<core::Visit> at(std::size_t place);

    // The store of the row that at() gave last.
    [[nodiscard]] const rows::RowStore& store() const { return *store_; }

    // Ends the statements that it holds open. It can still go on.
    void close();

    // All the rows below the call's key, as a hierarchy.
    static const Nodes& nodes(const pg::Call& call, const WalkedTable& table);

private:
    void read_all(bool may_use_indexes);
    void keep_after(WalkedRows& read, std::span<core::Visit>& visits);
    void turn_to_scan();
    void step();

    const pg::Call& call_;
    const WalkedTable& table_;
    rows::ValueSet keys_;
    Id start_count_ = 0;
    rows::ValueSet* after_ = nullptr;
    std::int64_t least_distance_ = 0;
    core::WalkLimits limits_;

    links::PreorderWalk* stream_ = nullptr;
    bool is_complete_ = true;
    bool may_scan_ = true;
    const rows::RowStore* store_ = nullptr;
    Array<core::Visit> streamed_;
    std::span<const core::Visit> visits_;
    std::span<const Id> parents_;  // of the stored rows, unless they are streamed
};

}  // namespace hierarchy::input
