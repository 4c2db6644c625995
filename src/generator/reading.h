// The statements that read a source, and where the keys are in their rows.
#pragma once

#include "generator/definition.h"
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

    // The statement that reads every row.
    [[nodiscard]] const pg::Statement& whole() const { return *whole_; }

    // How many rows the planner expects of the source, and of the start condition.
    [[nodiscard]] double source_rows() const { return whole_->access().rows; }
    [[nodiscard]] double start_rows() const { return roots_->access().rows; }

    // A stored key, for a message.
    [[nodiscard]] const char* show_key(const pg::RowStore& store, Id row,
                                       std::span<const int> columns) const;

private:
    friend class Loader;

    void break_ties();
    void prepare_children(const pg::Source& source);

    const Definition* definition_;
    pg::SelectList columns_;
    pg::Array<int> node_columns_;
    pg::Array<int> parent_columns_;
    pg::Array<pg::KeyType> key_types_;
    std::optional<PeriodLayout> period_;
    pg::Array<pg::SortColumn> order_;

    const pg::Statement* whole_ = nullptr;
    int start_column_ = -1;  // in whole_, with a start condition
    const pg::Statement* roots_ = nullptr;

    // Both take one array of parent keys for each part of the key; null if there cannot be arrays.
    const pg::Statement* children_by_array_ = nullptr;
    const pg::Statement* children_by_join_ = nullptr;
};

}  // namespace hierarchy::generator
