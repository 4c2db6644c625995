// Reads a graph from any rows that have hierarchy_rank and hierarchy_parent_ranks.
#pragma once

#include "input/nodes.h"

namespace hierarchy::input {

class StoredGraph {
public:
    // Raises unless those two columns have integer types.
    static void check(const sql::Source& source);

    StoredGraph(const sql::Source& source, const sql::SelectList& kept);

    [[nodiscard]] const Nodes& read(const pg::Call& call) const;
    [[nodiscard]] double rows() const { return statement_->access().rows; }

private:
    sql::SelectList kept_;
    sql::SelectList selected_;
    int rank_;
    int parent_ranks_;
    const sql::Statement* statement_;
};

}  // namespace hierarchy::input
