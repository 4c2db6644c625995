// Reads a source that is a hierarchy or a graph, in the cheapest way that gives what a call needs.
#pragma once

#include "input/graph_call.h"
#include "input/indexed_input.h"
#include "input/stored_graph.h"
#include "input/structure.h"
#include "input/walked_input.h"
#include "rows/column_list.h"

namespace hierarchy::input {

struct InputOptions {
    // Selects the start nodes. Without it, all nodes are.
    std::optional<sql::Expression> start = std::nullopt;

    // The result's column, if any, that shows a rank from the outline. Without one, the ranks
    // and tree sizes of an extract may count the extract's nodes only.
    const char* shows_ranks = nullptr;

    // If `source` is a subquery that renames another: that one, and what is to follow FROM in
    // place of the subquery, with only the columns that are read.
    const sql::Source* given = nullptr;
    const char* narrowed = nullptr;

    // Whether unfold() is to be called.
    bool unfolds = false;

    // Of a graph: the columns of its links that are wanted, and whether a part of it may be read
    // even if that puts its nodes in another order.
    std::span<const char* const> link_columns = {};
    bool is_order_free = false;
};

class HierarchyInput {
public:
    using Options = InputOptions;

    // Each node has the columns in `kept`, at the same positions.
    HierarchyInput(sql::CallPlan& plan, const pg::Call& call, const sql::Source& written,
                   const sql::SelectList& kept, const Options& options = {});

    // Every node.
    [[nodiscard]] const Nodes& read(const pg::Call& call, const char* whole_for = nullptr) const;

    // Every node, and which of them are start nodes.
    [[nodiscard]] Extract read_whole(const pg::Call& call, const char* whole_for = nullptr) const;

    // At least the start nodes and what the request selects from them.
    [[nodiscard]] Extract read(const pg::Call& call, const core::Request& request) const;

    // The same, or nothing where that would take reading every node.
    [[nodiscard]] std::optional<Extract> read_part(const pg::Call& call,
                                                   const core::Request& request) const;

    // At least the tops, the children of the open nodes, and one child of each of those that has
    // any. Null where that would take reading every node.
    [[nodiscard]] const Nodes* unfold(const pg::Call& call, OpenLevels& open_levels) const;

    // How many nodes and start nodes the planner expects.
    [[nodiscard]] double rows() const;
    [[nodiscard]] double start_rows() const;

    // Whether the start nodes have most of the hierarchy below them: the roots, or whole levels.
    [[nodiscard]] bool starts_at_top() const { return starts_at_top_; }

    // Whether the start nodes are likely to be few, with little below them.
    [[nodiscard]] bool is_selective() const;

private:
    void prepare_graph(sql::CallPlan& plan, const pg::Call& call, const GraphNeeds& needs);

    // For a graph. The statement that finds its start nodes is only estimated.
    const StoredGraph* stored_graph_ = nullptr;
    const GraphCall* graph_call_ = nullptr;
    const sql::Statement* graph_starts_ = nullptr;

    // For a hierarchy.
    const WholeInput* whole_ = nullptr;
    const IndexedInput* indexed_ = nullptr;
    const GeneratedInput* generated_ = nullptr;
    const WalkedInput* walked_ = nullptr;

    int start_column_ = -1;
    bool starts_at_top_ = true;
};

// The columns that tell which start node a row belongs to, as the first two computed ones.
enum StartColumn : std::uint8_t { kStartRankColumn, kStartIdColumn, kStartColumnCount };
inline constexpr int kDistanceColumn = kStartColumnCount;

void offer_start(rows::Offers& offers, const sql::Source& source);

// The columns of a node navigator. Siblings have no distances in levels.
rows::Offers offers_of(const sql::Source& source, bool has_distances);

// Where start_id is among the columns that are read; -1 if it is not wanted.
int read_start_id(const rows::ColumnList& columns, const sql::Source& source,
                  sql::SelectList& reads);

}  // namespace hierarchy::input
