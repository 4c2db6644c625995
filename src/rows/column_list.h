// The caller's column list, filled by name from the columns that a function offers.
#pragma once

#include "rows/row_store.h"
#include "sql/plan_cache.h"
#include "sql/source.h"

namespace hierarchy::rows {

struct Offer {
    static constexpr int kRead = -1;

    const char* name;
    sql::Expression expression;  // with no SQL, if the source cannot give it
    int computed = kRead;        // the function's own number for such a column
    bool is_hidden = false;      // a call without a column list leaves it out
};

// The columns of a result: first the function's own, then the source's, which give way to them.
class Offers {
public:
    void add(const char* name, int computed, const sql::Expression& type);
    void add(const char* name, int computed, Oid type) { add(name, computed, {nullptr, type}); }

    // Those that `keep` accepts, in front of the others. A name that is taken gets "source_",
    // unless the function's column is that very column.
    template <typename Keep>
    void add_source(const sql::Source& source, Keep keep) {
        Array<sql::Column> kept;
        for (const sql::Column& column : source.columns()) {
            if (keep(column)) {
                kept.add(column);
            }
        }
        prepend(source, kept);
    }

    [[nodiscard]] const Array<Offer>& all() const { return offers_; }
    [[nodiscard]] const Offer* find(const char* name) const;

    // Raises if two have the same name, which the source in that argument has given them.
    void refuse_namesakes(const char* argument) const;

private:
    void prepend(const sql::Source& source, const Array<sql::Column>& columns);

    Array<Offer> offers_;
};

class ColumnList {
public:
    ColumnList() = default;

    // Adds to `reads` the source's columns that are wanted.
    ColumnList(const pg::Call& call, const Offers& offers, sql::SelectList& reads);

    [[nodiscard]] bool wants(int computed) const { return bms_is_member(computed, wanted_); }

    // All that could have been listed.
    [[nodiscard]] const Array<Offer>& offers() const { return offers_; }

    // Of a listed column: its place among the columns that are read, or -1; and whether it is cast.
    [[nodiscard]] int stored(int position) const {
        const Field* field = std::ranges::find(stored_, position, &Field::position);
        return field == stored_.end() ? -1 : field->origin;
    }
    [[nodiscard]] bool casts(int position) const {
        return std::ranges::count(casts_, position, &Cast::position) > 0;
    }

private:
    friend class RowWriter;

    struct Field {
        int position;  // in the result
        int origin;    // a stored column, or the number of a computed one
    };
    struct Cast {
        int position;
        Expr* expression;
    };

    Array<Offer> offers_;
    Array<Field> stored_;
    Array<Field> computed_;
    Array<Cast> casts_;
    Array<int> unread_;
    Bitmapset* wanted_ = nullptr;
};

Array<sql::Column> as_columns(std::span<const Offer> offers);

// For Function::columns, where the plan has its list in `columns`.
template <typename FunctionPlan>
Array<sql::Column> columns_of(const pg::Call& call) {
    return as_columns(sql::plan_for<FunctionPlan>(call).columns.offers());
}

// Fills the rows of one call.
class RowWriter {
public:
    RowWriter(const ColumnList& list, const RowStore& store);

    // The source's columns are NULL if `row` is kNone.
    void write(Id row, const NullableDatum* computed, Datum* values, bool* nulls) const {
        const auto put = [&](int position, NullableDatum datum) {
            values[position] = datum.value;
            nulls[position] = datum.isnull;
        };
        if (row == kNone) {
            for (const Stored& column : stored_) {
                put(column.position, kNull);
            }
        } else {
            const char* record = store_->record(row);
            for (const Stored& column : stored_) {
                put(column.position, RowStore::get(record, column.field));
            }
        }
        for (const auto& field : list_->computed_) {
            put(field.position, computed[field.origin]);
        }
        for (const int position : list_->unread_) {
            nulls[position] = true;
        }
        if (!casts_.empty()) {
            cast(values, nulls);
        }
    }

private:
    struct Stored {
        int position;
        RowStore::Field field;
    };

    void cast(Datum* values, bool* nulls) const;

    const ColumnList* list_;
    const RowStore* store_;
    Array<Stored> stored_;
    Array<ExprState*> casts_;
    ExprContext* context_ = nullptr;
};

}  // namespace hierarchy::rows
