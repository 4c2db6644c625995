// The statements that read a source, and where the keys are in their rows.
#pragma once

#include "generator/definition.h"
#include "generator/links.h"
#include "rows/row_order.h"

namespace hierarchy::generator {

class Reading {
public:
    // Reads the columns in `reads` and whatever else the definition needs.
    Reading(const Definition& definition, const pg::SelectList& reads);

    [[nodiscard]] const Definition& definition() const { return *definition_; }
    [[nodiscard]] const pg::SelectList& columns() const { return columns_; }
    [[nodiscard]] std::span<const int> node_columns() const { return node_columns_; }
    [[nodiscard]] std::span<const int> parent_columns() const { return parent_columns_; }
    [[nodiscard]] std::span<const pg::KeyType> key_types() const { return key_types_; }
    [[nodiscard]] const std::optional<PeriodLayout>& period() const { return period_; }

    // The order of siblings.
    [[nodiscard]] std::span<const pg::SortColumn> order() const { return order_; }

    // These read every row, the start rows, and the rows of some keys. whole() and by_node() have
    // the start condition as a further column, unless start_column() is -1.
    [[nodiscard]] const pg::Statement& whole() const { return *whole_; }
    [[nodiscard]] const pg::Statement& roots() const { return *roots_; }
    [[nodiscard]] const Links& by_node() const { return by_node_; }
    [[nodiscard]] const Links& by_parent() const { return by_parent_; }
    [[nodiscard]] int start_column() const { return start_column_; }

    // With a path: its place in whole(), after the columns that are stored.
    [[nodiscard]] int path_column() const { return path_column_; }

    // For an edge list: the columns of a top that take their values from those of its links.
    struct Counterpart {
        int node;
        int parent;
    };
    [[nodiscard]] std::span<const Counterpart> counterparts() const { return counterparts_; }

    // Whether the children that a depth cuts off must be read, to be counted.
    bool counts_children = false;

    // How many rows the planner expects of the source, and of the start condition.
    [[nodiscard]] double source_rows() const { return whole_->access().rows; }
    [[nodiscard]] double start_rows() const { return roots_->access().rows; }

    // A stored key, for a message.
    [[nodiscard]] const char* show_key(const pg::RowStore& store, Id row,
                                       std::span<const int> columns) const;

private:
    void break_ties();

    const Definition* definition_;
    pg::SelectList columns_;
    pg::Array<int> node_columns_;
    pg::Array<int> parent_columns_;
    pg::Array<pg::KeyType> key_types_;
    std::optional<PeriodLayout> period_;
    pg::Array<pg::SortColumn> order_;

    const pg::Statement* whole_ = nullptr;
    int start_column_ = -1;
    int path_column_ = -1;
    pg::Array<Counterpart> counterparts_;
    const pg::Statement* roots_ = nullptr;
    Links by_node_;
    Links by_parent_;
};

}  // namespace hierarchy::generator
