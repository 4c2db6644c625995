// The rows of a source that is already a hierarchy or a graph, in memory and in rank order.
#pragma once

#include "core/graph.h"
#include "core/outline.h"
#include "pg/server.h"
#include "rows/row_store.h"
#include "sql/source.h"

namespace hierarchy::input {

// What the statements over a hierarchy select: the columns to keep, then those that place a node.
class Layout {
public:
    // Raises unless the source has the hierarchy columns.
    static void check(const sql::Source& source);

    Layout(const sql::Source& source, const sql::SelectList& kept);

    [[nodiscard]] const sql::SelectList& kept() const { return kept_; }
    [[nodiscard]] const sql::SelectList& selected() const { return selected_; }
    [[nodiscard]] const char* blame() const { return blame_; }

    // Where the columns of sql::kStructureNames are among those selected.
    [[nodiscard]] std::span<const int> structure() const { return columns_; }

    [[nodiscard]] const sql::Expression& rank() const {
        return selected_.expressions()[columns_[0]];
    }

    // Raises if a column is NULL or makes no sense.
    [[nodiscard]] core::Position position(const TupleTableSlot* row) const;

private:
    sql::SelectList kept_;
    sql::SelectList selected_;
    const char* blame_;
    std::array<int, 4> columns_{};
    std::array<int16, 4> lengths_{};
};

// What the nodes of a graph have in place of an outline.
struct GraphStructure {
    const core::RankedGraph* graph = nullptr;
    std::span<const Id> rows = {};      // of each node; if empty, row n is that of node n
    std::span<const int64> ranks = {};  // of each row; if empty, node n has the rank n + 1
    const rows::RowStore* links = nullptr;
};

class Nodes {
public:
    Nodes(pg::Memory& memory, const Layout& layout)
        : memory_(&memory), layout_(&layout), store_(memory, layout.kept()), positions_(memory) {}

    // For rows that are stored and ranked already.
    Nodes(const rows::RowStore& store, const core::Outline& outline)
        : store_(store), outline_(&outline) {}

    Nodes(const rows::RowStore& store, const GraphStructure& graph)
        : store_(store), graph_(graph) {}

    // Returns the row's number in the store.
    Id add(const TupleTableSlot* row, core::Position position) {
        position.row = store_.add(row);
        return positions_.add(position).row;
    }
    Id add(const TupleTableSlot* row) { return add(row, layout_->position(row)); }

    // Puts the nodes in rank order. Raises if they do not fit together.
    const core::Outline& finish();

    [[nodiscard]] const rows::RowStore& store() const { return store_; }
    [[nodiscard]] bool is_graph() const { return outline_ == nullptr; }

    // Only a hierarchy has the first, and only a graph the second.
    [[nodiscard]] const core::Outline& outline() const { return *outline_; }
    [[nodiscard]] const core::RankedGraph& graph() const { return *graph_.graph; }

    [[nodiscard]] Id size() const { return is_graph() ? graph().size() : outline_->size(); }

    [[nodiscard]] Id row(Id node) const {
        if (!is_graph()) {
            return outline_->row(node);
        }
        return graph_.rows.empty() ? node : graph_.rows[node];
    }

    [[nodiscard]] int64 rank(Id node) const {
        if (!is_graph()) {
            return (*outline_)[node].rank;
        }
        return graph_.ranks.empty() ? int64{node} + 1 : graph_.ranks[row(node)];
    }

    // For each step of a loop over the nodes in rank order, which need not be the store's.
    void prefetch_ahead(Id node) const {
        store_.prefetch_ahead(
            node, size(), [&](Id ahead) { return row(ahead); }, store_.pointers());
    }

    [[nodiscard]] NullableDatum get(Id node, int column) const {
        return column < 0 ? rows::kNull : store_.get(row(node), column);
    }

    // Of a graph's link: one of the columns that InputOptions::link_columns has named.
    [[nodiscard]] NullableDatum link(Id link, int column) const {
        return graph_.links->get(link, column);
    }

private:
    pg::Memory* memory_ = nullptr;
    const Layout* layout_ = nullptr;
    rows::RowStore store_;
    Array<core::Position> positions_;
    const core::Outline* outline_ = nullptr;
    GraphStructure graph_;
};

// A part of a hierarchy that holds the start nodes and all that they select.
struct Extract {
    const Nodes* nodes;
    std::span<const Id> starts;
    bool is_whole = false;
};

// A whole source in one pass.
class WholeInput {
public:
    WholeInput(const sql::Source& source, const sql::SelectList& kept)
        : layout_(source, kept), statement_(&source.select(layout_.selected())) {}

    [[nodiscard]] const Nodes& read(const pg::Call& call) const;
    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] double rows() const { return statement_->access().rows; }

private:
    Layout layout_;
    const sql::Statement* statement_;
};

// Whether a stored condition holds for a node. One that is not there, at -1, holds for all.
inline bool meets(const Nodes& nodes, Id node, int column) {
    const NullableDatum value = nodes.get(node, column);
    return column < 0 || (!value.isnull && DatumGetBool(value.value));
}

// Says which nodes of a collapsible tree may be open, so that an input can pass over the rest.
class OpenLevels {
public:
    // At least the number of levels that are open below a node. `inherited` is what its parent
    // leaves to it, or top_levels().
    virtual std::int64_t levels_below(NullableDatum node_id, std::int64_t inherited) = 0;
    [[nodiscard]] virtual std::int64_t top_levels() const = 0;

    // Where node_id is among the kept columns, or -1 if it is not needed.
    [[nodiscard]] virtual int id_column() const = 0;

protected:
    ~OpenLevels() = default;
};

}  // namespace hierarchy::input
