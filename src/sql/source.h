// A source, and the fragments over it: checked by the server's parser, one argument at a time.
#pragma once

#include "sql/statement.h"

namespace hierarchy::sql {

struct Column {
    const char* name;
    Expression expression;
};

class Source {
public:
    // `text` is a query, something that can follow FROM, or a parameter that is an array of rows.
    Source(const pg::Params& params, const char* argument, const char* text);

    // Whether the call's source is an array of rows that is empty and does not tell its columns.
    static bool is_shapeless(const pg::Call& call);

    // The same columns and arguments over other rows.
    [[nodiscard]] Source with_from(const char* from) const;

    // What follows FROM. A table stays a table, so only the columns that are read need privileges.
    [[nodiscard]] const char* from() const { return from_; }

    // The name that fragments may prefix columns with; null for a join.
    [[nodiscard]] const char* alias() const { return alias_; }

    // The table or view that the source is, under its own column names; or InvalidOid.
    [[nodiscard]] Oid relation() const { return relation_; }

    [[nodiscard]] const pg::Params& params() const { return params_; }
    [[nodiscard]] int parameter_count() const { return params_.count(); }

    [[nodiscard]] const Array<Column>& columns() const { return columns_; }
    [[nodiscard]] const Column* find(const char* name) const;

    // The column that the expression is, if it is no more than that.
    [[nodiscard]] const Column* column_of(const Expression& expression) const;

    // Each of these takes a fragment and the name of its argument.
    Expression condition(const char* argument, const char* text);
    Expression expression(const char* argument, const char* text);
    Array<Expression> expressions(const char* argument, const char* text);
    Array<Column> select_list(const char* argument, const char* text);
    Array<SortKey> order_by(const char* argument, const char* text);

    // A select list, analysed as a query over the source. Aggregates are left to the caller.
    Query* analyze_select_list(const char* argument, const char* text);

    // For a fragment that has been analysed elsewhere. Raises if it locks rows.
    void admit(Node* fragment);

    // The same, where statements over the source will evaluate it.
    void admit(const char* argument, Node* fragment);

    // SELECT `targets` FROM the source, and then `rest`. They are made of checked fragments.
    [[nodiscard]] Query* analyze(const char* targets, const char* rest = "",
                                 const char* blame = nullptr) const;

    // The positions of the columns that an expression reads.
    [[nodiscard]] Bitmapset* columns_read_by(const char* sql) const;
    [[nodiscard]] Array<Column> columns_in(const Expression& expression) const;

    [[nodiscard]] const Statement& select(const SelectList& list, const char* rest = "",
                                          Statement::Options options = {}) const;

    // SELECT * FROM the source: for its plan and its locks, not for its rows.
    [[nodiscard]] const Statement& whole() const { return *whole_; }

    // Whether reading it twice, or a fragment twice, could give different results.
    [[nodiscard]] bool is_volatile() const {
        return has_volatile_fragment_ || whole_->is_volatile();
    }

    // The analysed expressions of all the fragments so far, those of its copies too.
    [[nodiscard]] List* fragments() const { return *fragments_; }

    // The arguments that an error at run time may come from.
    [[nodiscard]] const char* blame() const { return blame_; }

    // Whether a literal was read whose meaning may change, such as 'today'.
    [[nodiscard]] bool has_passing_literal() const { return has_passing_literal_; }

    // Where the prefixes are ours and not the user's, the hint for a fragment that mistakes them.
    const char* prefix_hint = nullptr;

    // So many of the last columns can be named, but are no part of "*".
    int hidden_count = 0;
    [[nodiscard]] bool is_hidden(const char* name) const {
        const Column* column = find(name);
        return column != nullptr && columns_.end() - column <= hidden_count;
    }

private:
    Array<SortKey> sort_keys(const char* argument, const char* text);
    Query* analyze_fragment(const char* argument, const char* sql);
    [[nodiscard]] Query* analyze_sql(const char* sql) const;
    [[nodiscard]] Expression expression_of(const char* sql, const TargetEntry* target) const;

    // In the memory of the call that made the source: a kept plan must not make new statements.
    pg::Params params_;
    const char* from_ = nullptr;
    const char* alias_ = nullptr;
    Oid relation_ = InvalidOid;
    Array<Column> columns_;
    const List* targets_ = NIL;
    const Statement* whole_ = nullptr;
    const char* blame_;
    List** fragments_ = &make<List*>(NIL);
    bool has_volatile_fragment_ = false;
    bool has_passing_literal_ = false;
};

// The shape of rows that have these columns.
TupleDesc shape_of(std::span<const Column> columns);

// Raises if the query has an aggregate, a window or a set-returning function.
void refuse_set_functions(const char* argument, const Query* query,
                          const char* hint = "Compute the value in the source.");

}  // namespace hierarchy::sql
