// Reads the nodes and links of a graph, and puts them in order.
#pragma once

#include "core/graph_order.h"
#include "graph/graph_plan.h"

namespace hierarchy::graph {

// The rows that have been read. The two stores are one if a table holds both nodes and links, and
// then only the first `link_count` rows are links.
struct GraphRows {
    rows::RowStore* nodes;
    const rows::RowStore* links;
    Id link_count;

    // False if there is no source of nodes, or if it was passed over as none of its columns is
    // wanted.
    bool has_read_nodes = true;

    // For a part that was walked: the keys that it began at are the first `start_count` of these.
    rows::ValueSet* keys = nullptr;
    Id start_count = 0;
};

struct Graph {
    // Node n has the row ordered->id[n] here. Link n is the row n of `links`.
    const rows::RowStore* nodes;
    const rows::RowStore* links;
    const core::OrderedGraph* ordered;

    // For a part that was walked: the rows of the nodes that it began at.
    std::span<const Id> start_rows;
};

// The graph of a call, with any warning about it.
Graph read_graph(const pg::Call& call, const GraphPlan& plan);

// Raises for a key that two nodes have, and warns of those that only the links have.
Graph order_rows(const pg::Call& call, const GraphPlan& plan, const GraphRows& read);

// The result of hierarchy_graph().
pg::Cursor& rows_of(const GraphPlan& plan, const Graph& graph);

// The column node_id of a stored node. A composite key is written in the current context.
class NodeIds {
public:
    NodeIds(const GraphPlan& plan, const rows::RowStore& nodes);
    [[nodiscard]] NullableDatum of(Id row) const;

private:
    const rows::RowStore* nodes_;
    std::span<const int> columns_;
    TupleDesc shape_ = nullptr;  // of a composite key
};

}  // namespace hierarchy::graph
