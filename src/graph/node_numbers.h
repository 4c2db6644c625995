// Numbers the nodes of a graph by their rows, and gives a row to each key that has none.
#pragma once

#include "graph/graph_plan.h"
#include "rows/dense_index.h"

namespace hierarchy::graph {

class NodeNumbers {
public:
    // Raises if two rows have the same key.
    NodeNumbers(pg::Memory& memory, const GraphPlan& plan, rows::RowStore& nodes);

    // The node of the key that each of the first `count` rows has in `columns`; kNone for NULL.
    std::span<const Id> find(const rows::RowStore& rows, std::span<const int> columns, Id count);

    // The nodes from this number on had no row.
    [[nodiscard]] Id first_added() const { return first_added_; }

    // Adds their rows, after which no more can be found. Returns all nodes in the order of their
    // keys.
    std::span<const Id> finish();

private:
    void add_rows();

    pg::Memory& memory_;
    const GraphPlan& plan_;
    rows::RowStore& nodes_;
    Id first_added_;
    std::span<Id> own_;  // for each row, its own number, or kNone if it has no key
    std::optional<rows::DenseIndex> dense_;
    rows::KeyIndex index_;  // unless there is a dense one
    rows::ValueSet added_;
};

// A stored node's key, for a message.
const char* show_key(const GraphPlan& plan, const rows::RowStore& nodes, Id row);

}  // namespace hierarchy::graph
