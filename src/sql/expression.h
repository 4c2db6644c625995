// Expressions over a source, as SQL text with the type that the parser gave them.
#pragma once

#include "sql/sql_text.h"

namespace hierarchy::sql {

// Marks a column that is more than its SQL says, or that has none. Only its address counts.
struct Identity {};

struct Expression {
    const char* sql;
    Oid type;
    int32 typmod = -1;
    Oid collation = InvalidOid;
    const Identity* identity = nullptr;

    // Whether the two are one column. Without an identity, the same SQL gives the same value.
    [[nodiscard]] bool is(const Expression& other) const {
        if (identity != nullptr || other.identity != nullptr) {
            return identity == other.identity;
        }
        return sql != nullptr && other.sql != nullptr && same_text(sql, other.sql);
    }

    // A copy that is a column of its own.
    [[nodiscard]] Expression distinct() const {
        return {sql, type, typmod, collation, &make<Identity>()};
    }

    static Expression of(const char* sql, const Node* node) {
        return {sql, exprType(node), exprTypmod(node), exprCollation(node)};
    }

    [[nodiscard]] Expression type_only() const { return {nullptr, type, typmod, collation}; }

    [[nodiscard]] Expression cast_to(Oid other) const {
        if (getBaseType(type) == other) {
            return *this;
        }
        return {psprintf("(%s)::%s", sql, type_name(other)), other, -1,
                type_is_collatable(other) && OidIsValid(collation) ? collation
                                                                   : get_typcollation(other)};
    }
};

struct SortKey {
    Expression expression;
    Oid less;  // the operator that puts one value before another
    bool nulls_first;
};

inline const char* list_sql(std::span<const Expression> expressions) {
    return join(static_cast<int>(expressions.size()), ", ",
                [&](int i) { return expressions[i].sql; });
}

// The columns that a statement reads, each once.
class SelectList {
public:
    SelectList() = default;
    SelectList(const SelectList& other) : keys_(bms_copy(other.keys_)) {
        for (const Expression& expression : other.expressions_) {
            expressions_.add(expression);
        }
    }
    SelectList& operator=(const SelectList&) = delete;

    // Returns the column's position.
    int add(const Expression& expression) {
        for (int i = 0; i < count(); ++i) {
            if (expressions_[i].is(expression)) {
                return i;
            }
        }
        expressions_.add(expression);
        return count() - 1;
    }

    // For a column that is hashed or compared, and so is detoasted once, as it is read.
    int add_key(const Expression& expression) {
        const int position = add(expression);
        keys_ = bms_add_member(keys_, position);
        return position;
    }

    [[nodiscard]] SelectList first(int count) const {
        SelectList list = *this;
        list.expressions_.resize(count);
        return list;
    }

    [[nodiscard]] bool is_key(int position) const { return bms_is_member(position, keys_); }
    [[nodiscard]] int count() const { return expressions_.count(); }
    [[nodiscard]] std::span<const Expression> expressions() const { return expressions_; }
    [[nodiscard]] const char* sql() const { return list_sql(expressions_); }

private:
    Array<Expression> expressions_;
    Bitmapset* keys_ = nullptr;
};

}  // namespace hierarchy::sql
