// Generates only the part of a hierarchy that a navigation needs, by walking the generator's
// source.
//
// The start rows are found in that source. All their ancestors are read, since only those can tell
// whether and where a root reaches them, and then the descendants that are wanted. The generator
// ranks these rows as it would rank any. Siblings have a total order, so the nodes come out in the
// order that they have in the whole. Levels, flags, paths and validity are the same too; ranks are
// not.
#pragma once

#include "core/navigate.h"
#include "input/generated_input.h"
#include "links/key_walk.h"

namespace hierarchy::input {

// To be read in place of the rank where only the order of the nodes matters. Unlike the rank, it
// does not keep a generated hierarchy from being walked.
sql::Expression relative_rank(const sql::Source& source);

// Whether a fragment has a name of three parts, which could not be read over a subquery.
bool names_schema(const char* sql);

class WalkedInput {
public:
    // `selected` is the list that the generator was found with, and has the `start_inputs`, which
    // are the columns that the start condition reads. The start condition is at
    // `start_column`, unless that is -1, and the `kept_count` columns of the nodes are in front.
    // `shows_ranks` is the result's column, if any, that shows a rank from the outline.
    struct Scope {
        const sql::Source& source;
        const GeneratorCall& generator;
        const GeneratedInput& generated;
        sql::SelectList& selected;
        std::span<const sql::Column> start_inputs;
        int kept_count;
        int start_column;
        const char* shows_ranks;
    };
    explicit WalkedInput(const Scope& scope);

    // Nothing is returned where only the whole hierarchy can give the answer, or costs less.
    [[nodiscard]] std::optional<Extract> read(const pg::Call& call,
                                              const core::Request& request) const;

    // The open nodes, their children, and a child of each of those that has one. Null as above.
    [[nodiscard]] const Nodes* unfold(const pg::Call& call, OpenLevels& open_levels) const;

    // The column, if any, that keeps this request from being walked.
    [[nodiscard]] const char* obstacle(const core::Request& request) const;

private:
    void note_columns(const Scope& scope);
    void prepare_starts(const Scope& scope);
    void find_start_key(Expr* condition);

    [[nodiscard]] bool suits(const links::Request& options, const core::Request& request) const;
    void find_starts(const pg::Call& call, const pg::Call& inner, links::KeyWalk& walk) const;
    Id read_around_starts(links::KeyWalk& walk, const core::Request& request) const;
    std::optional<Extract> extract(const pg::Call& call, const pg::Call& inner,
                                   links::Request options, links::KeyWalk& walk, Id climbed) const;

    const links::SourceQueries& queries_;  // the generator's
    const GeneratorCall* generator_;
    const GeneratedInput* generated_;
    const char* blame_;
    int kept_count_;
    int start_column_;

    // Columns that need every node, a node's subtree, its children, and whether it has any.
    const char* needs_whole_;
    const char* needs_subtree_ = nullptr;
    const char* needs_children_ = nullptr;
    bool needs_one_child_ = false;

    // Gives the keys of the start rows. It takes the outer call's parameters as extra ones.
    const sql::Statement* starts_ = nullptr;

    // A Const or a Param, where the condition only compares the key with that.
    const Expr* start_key_ = nullptr;
};

}  // namespace hierarchy::input
