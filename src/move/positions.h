// The values that a position column can hold, as whole numbers: the labels of core/spacing.h.
#pragma once

#include "core/spacing.h"
#include "sql/expression.h"

namespace hierarchy::move {

// A column of a table, as opposed to one of a view.
struct StoredColumn {
    Oid table;
    AttrNumber number;
};

// Follows a column of views down as far as it stays a plain column.
StoredColumn stored_column(Oid relation, const char* name);

class Positions {
public:
    // Raises unless the column is of an integer type or numeric, or of a domain over one.
    Positions(const sql::Expression& column, StoredColumn stored);

    [[nodiscard]] Oid base_type() const { return type_; }

    // What the type allows, and the bounds that CHECK constraints set with constants.
    [[nodiscard]] const core::LabelRange& range() const { return range_; }

    // Rounds down. A value outside the range gives the nearest label that is, and NULL and NaN
    // count as too great.
    [[nodiscard]] core::Label label_of(NullableDatum value) const;

    [[nodiscard]] Datum value_of(core::Label label) const;

private:
    void heed_constraints(Oid declared_type, StoredColumn stored);
    void heed(Node* constraint, FunctionRef<bool(Node*)> is_position);

    Oid type_;
    int scale_ = 0;  // a label counts units of 10^-scale
    core::LabelRange range_{};
};

}  // namespace hierarchy::move
