// Takes the nodes of a source straight from the arrays of the call of hierarchy_graph() that it is.
#pragma once

#include "graph/graph_walk.h"
#include "input/inner_call.h"
#include "input/nodes.h"

namespace hierarchy::input {

// What a function asks of a graph.
struct GraphNeeds {
    const sql::Source& source;
    const sql::Source& narrowed;  // the same, or with only the columns that are read
    const sql::SelectList& kept;
    std::optional<sql::Expression> start = std::nullopt;
    std::span<const char* const> link_columns = {};

    // As in InputOptions.
    const char* shows_ranks = nullptr;
    bool is_order_free = false;
};

class GraphCall {
public:
    // Null unless the source is such a call. Its sources become those of `owner`.
    static const GraphCall* find(sql::CallPlan& owner, const pg::Call& call,
                                 const GraphNeeds& needs);

    // The first columns of `inner` are the `inputs`: the source's columns that `needs` reads.
    GraphCall(const pg::Call& call, const GraphNeeds& needs, const InnerCall& inner,
              const Array<sql::Column>& inputs);

    [[nodiscard]] const sql::Source& links() const { return plan_.definition.link_source; }

    // Every node, and the start nodes if there is a condition. `whole_for` is as in pg::Call.
    [[nodiscard]] Extract read(const pg::Call& call, const char* whole_for) const;

    // Only what the request selects. Nothing where that takes the whole graph, or costs more.
    [[nodiscard]] std::optional<Extract> walk(const pg::Call& call,
                                              const core::Request& request) const;
    [[nodiscard]] bool may_walk() const { return start_query_ != nullptr; }

    // The column, if any, that keeps this request from being walked.
    [[nodiscard]] const char* obstacle(const core::Request& request) const;

private:
    [[nodiscard]] int listed_position(const char* name) const;
    [[nodiscard]] const rows::Offer& offer_for(const char* name) const;
    [[nodiscard]] int stored_column(const char* name) const;
    void prepare_kept(const GraphNeeds& needs);
    void note_kept_column(const char* name, bool is_order_only);
    void prepare_start_query(const GraphNeeds& needs);

    void evaluate(const pg::Call& call, const pg::Call& inner, const graph::Graph& graph,
                  const sql::HeldRows& expressions, sql::Receive receive) const;
    [[nodiscard]] const Nodes& nodes_of(const pg::Call& call, const pg::Call& inner,
                                        const graph::Graph& graph) const;

    InnerCall inner_;
    Array<sql::Column> inputs_;
    graph::GraphPlan& plan_;
    rows::Offers offers_;
    const char* blame_;

    // Unless a statement must evaluate the kept columns, each has its place in the call's column
    // list, and in the graph's store or else -1.
    sql::SelectList kept_;
    const sql::HeldRows* kept_expressions_ = nullptr;
    Array<int> listed_;
    Array<int> stored_;

    const sql::HeldRows* start_test_ = nullptr;
    const graph::StartQuery* start_query_ = nullptr;

    // Columns that need every node, all of a node's ancestors, and its children.
    const char* needs_whole_;
    const char* needs_ancestors_ = nullptr;
    const char* needs_children_ = nullptr;
    bool is_order_free_;
};

}  // namespace hierarchy::input
