// Reads a source that is a hierarchy, in the cheapest way that gives what a call needs.
#pragma once

#include "navigator/probing.h"
#include "sql/plan_cache.h"

namespace hierarchy::navigator {

// To be read in place of the rank where only the order of the nodes matters. Unlike the rank, it
// does not keep a generated hierarchy from being walked.
inline constexpr pg::Expression kRelativeRank{"COALESCE(hierarchy_rank)::bigint", INT8OID};

class Reader {
public:
    struct Options {
        // Selects the start nodes. Without it, all nodes are.
        std::optional<pg::Expression> start = std::nullopt;

        // The result's column, if any, that shows a rank from the outline. Without one, the ranks
        // and tree sizes of an extract may count the extract's nodes only.
        const char* shows_ranks = nullptr;
    };

    // Each node has the columns in `kept`, at the same positions, and then the start condition.
    Reader(pg::Plan& plan, const pg::Source& source, const pg::SelectList& kept,
           const Options& options);
    Reader(pg::Plan& plan, const pg::Source& source, const pg::SelectList& kept)
        : Reader(plan, source, kept, {std::nullopt, nullptr}) {}

    // Every node.
    [[nodiscard]] const Nodes& read(const pg::Call& call) const;

    // At least the start nodes and what the request selects from them.
    [[nodiscard]] Extract read(const pg::Call& call, const core::Request& request) const;

    // How many nodes and start nodes the planner expects.
    [[nodiscard]] double rows() const { return whole_->rows(); }
    [[nodiscard]] double start_rows() const {
        return probing_ == nullptr ? rows() : probing_->start_rows();
    }

    // Where the start condition is among the columns of the nodes that read(call) gives, or -1.
    [[nodiscard]] int start_column() const { return start_column_; }

private:
    const WholeReading* whole_ = nullptr;
    const Probing* probing_ = nullptr;
    int start_column_ = -1;
};

}  // namespace hierarchy::navigator
