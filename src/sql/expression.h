// Expressions over a source, as SQL text with the type that the parser gave them.
#pragma once

#include "sql/sql_text.h"

namespace hierarchy::pg {

struct Expression {
    const char* sql;
    Oid type;
    int32 typmod = -1;
    Oid collation = InvalidOid;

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
            if (std::strcmp(expressions_[i].sql, expression.sql) == 0) {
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

    // For a store that is not filled by a statement. The column is added even if it is there.
    void append_key(const Expression& expression) {
        keys_ = bms_add_member(keys_, count());
        expressions_.add(expression);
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

}  // namespace hierarchy::pg
