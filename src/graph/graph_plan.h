// The set-up of a call of hierarchy_graph().
#pragma once

#include "graph/definition.h"
#include "graph/start_query.h"
#include "links/source_queries.h"
#include "sql/held_rows.h"

namespace hierarchy::graph {

struct GraphPlan : sql::CallPlan {
    // The links are to be stored with the columns of these names.
    explicit GraphPlan(const pg::Call& call, std::span<const char* const> link_names = {});

    // How many nodes the planner expects.
    [[nodiscard]] double rows() const;

    Definition definition;
    rows::ColumnList columns;

    // The stored columns of the nodes. If the links are in the same table, theirs begin with these.
    sql::SelectList node_reads;
    Array<int> key_columns;
    bool lists_node_columns = false;

    // The links, and the places among their stored columns of those that were named.
    const links::SourceQueries* link_queries = nullptr;
    Array<int> link_columns;

    // Null without a source of nodes. Both of its keys are the nodes' key.
    const links::SourceQueries* node_queries = nullptr;

    // Only with start_where: the condition over stored nodes, and for each of its inputs the
    // stored column, or -1 for node_id. The query finds the same nodes in the sources.
    const sql::HeldRows* start_test = nullptr;
    Array<int> start_inputs;
    const StartQuery* start_query = nullptr;

private:
    void prepare_start();
    void prepare_nodes();
    void prepare_links(std::span<const char* const> names);
};

}  // namespace hierarchy::graph
