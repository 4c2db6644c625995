// The statements that read a source, and where the keys are in their rows.
#pragma once

#include "links/association.h"
#include "links/definition.h"
#include "rows/row_order.h"

namespace hierarchy::links {

// The statements that fetch a source's rows by their node keys, or by their parent keys.
class KeyQueries {
public:
    KeyQueries() = default;
    KeyQueries(const sql::Source& source, const sql::SelectList& columns,
               const Association& association, sql::Expression KeyPart::*side);

    // False for keys that cannot be passed as parameters.
    [[nodiscard]] bool exist() const { return by_key_ != nullptr; }

    // Whether fetching a few keys' rows costs less than reading the source.
    [[nodiscard]] bool are_indexed() const;

    // For a sql::Lookup, which takes one key at a time. Null if it would scan, or if the source is
    // foreign, where each key would be a round trip.
    [[nodiscard]] const sql::Statement* by_key() const;

    // That statement's condition, and how the server would run it, be it a probe or not.
    [[nodiscard]] const char* key_condition() const { return key_condition_; }
    [[nodiscard]] const sql::Access& access() const { return by_key_->access(); }

    // Takes one array of keys for each part of the key.
    [[nodiscard]] const sql::Statement& by_arrays() const;

private:
    const char* key_condition_ = nullptr;
    const sql::Statement* by_key_ = nullptr;
    const sql::Statement* by_any_ = nullptr;
    const sql::Statement* by_join_ = nullptr;
    bool is_composite_ = false;
};

class SourceQueries {
public:
    // Reads the columns in `reads` and whatever else the definition needs.
    SourceQueries(const Definition& definition, const sql::SelectList& reads);

    [[nodiscard]] const Definition& definition() const { return *definition_; }
    [[nodiscard]] const sql::SelectList& columns() const { return columns_; }
    [[nodiscard]] std::span<const int> node_columns() const { return node_columns_; }
    [[nodiscard]] std::span<const int> parent_columns() const { return parent_columns_; }
    [[nodiscard]] std::span<const rows::KeyType> key_types() const { return key_types_; }
    [[nodiscard]] const std::optional<PeriodLayout>& period() const { return period_; }

    // The order of siblings.
    [[nodiscard]] std::span<const rows::SortColumn> order() const { return order_; }

    // These read every row, the start rows, and the rows of some keys. whole() and by_node() have
    // the start condition as a further column, unless start_column() is -1.
    [[nodiscard]] const sql::Statement& whole() const { return *whole_; }
    [[nodiscard]] const sql::Statement& roots() const { return *roots_; }
    [[nodiscard]] const KeyQueries& by_node() const { return by_node_; }
    [[nodiscard]] const KeyQueries& by_parent() const { return by_parent_; }
    [[nodiscard]] int start_column() const { return start_column_; }

    // Whether a row meets the start condition. It must come with the start column, if there is one.
    [[nodiscard]] bool starts(const TupleTableSlot* row) const {
        if (start_column_ >= 0) {
            return rows::is_true(row, start_column_);
        }
        const auto is_null = [&](int column) { return row->tts_isnull[column]; };
        return definition_->association.null_parts == rows::NullParts::kVoidKey
                   ? std::ranges::any_of(parent_columns_, is_null)
                   : std::ranges::all_of(parent_columns_, is_null);
    }

    // Whether indexes lead that way, and a row is the same however it is reached.
    [[nodiscard]] bool can_walk(bool up, bool down) const {
        return (!up || by_node_.are_indexed()) && (!down || by_parent_.are_indexed()) &&
               !definition_->source->is_volatile();
    }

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

private:
    void break_ties();

    const Definition* definition_;
    sql::SelectList columns_;
    Array<int> node_columns_;
    Array<int> parent_columns_;
    Array<rows::KeyType> key_types_;
    std::optional<PeriodLayout> period_;
    Array<rows::SortColumn> order_;

    const sql::Statement* whole_ = nullptr;
    int start_column_ = -1;
    int path_column_ = -1;
    Array<Counterpart> counterparts_;
    const sql::Statement* roots_ = nullptr;
    KeyQueries by_node_;
    KeyQueries by_parent_;
};

// Puts the parts of a row's key side by side. They last until the next key is asked for.
class KeyBuffer {
public:
    explicit KeyBuffer(const SourceQueries& queries) : queries_(queries) {
        parts_.resize(queries.key_types().size());
    }

    // A row is a slot, or a store and a number.
    const NullableDatum* node_of(const auto&... row) { return of(queries_.node_columns(), row...); }
    const NullableDatum* parent_of(const auto&... row) {
        return of(queries_.parent_columns(), row...);
    }

private:
    const NullableDatum* of(std::span<const int> columns, const TupleTableSlot* row) {
        std::ranges::transform(columns, parts_.begin(), [&](int i) { return rows::field(row, i); });
        return parts_.data();
    }
    const NullableDatum* of(std::span<const int> columns, const rows::RowStore& store, Id row) {
        std::ranges::transform(columns, parts_.begin(), [&](int i) { return store.get(row, i); });
        return parts_.data();
    }

    const SourceQueries& queries_;
    Array<NullableDatum> parts_;
};

}  // namespace hierarchy::links
