// What the names in a formula mean, and the analysis of its expression by the server's parser.
#pragma once

#include "sql/source.h"

namespace hierarchy::formula {

// Whose value a name stands for.
enum class Role : std::uint8_t { kNode, kParent, kChild };

// A value that a formula's expressions read.
struct Input {
    enum class Kind : std::uint8_t { kColumn, kFormula, kSiblingRank, kChildCount, kAggregate };

    Role role;
    Kind kind;
    int index = 0;  // among the source's columns, the formulas or the formula's aggregates

    bool operator==(const Input&) const = default;
};

// The scope of one formula. It sees the source's columns, the formulas before it and itself.
class Scope {
public:
    // `items` is the whole list, as parsed from `sql`. `visible` has the source's columns and then
    // the earlier formulas, so it also says which item is meant.
    Scope(const pg::Call& call, const sql::Source& source, const char* sql, const List* items,
          std::span<const sql::Column> visible);
    Scope(const Scope&) = delete;

    // The source's columns, as formulas see them.
    static Array<sql::Column> columns_of(const sql::Source& source);

    [[nodiscard]] const char* name() const { return item(position_)->name; }
    [[nodiscard]] int position() const { return position_; }

    // The formula's expression. Its type is never unknown.
    Node* analyze();

    // The formula's type and collation, once it is analysed.
    [[nodiscard]] const sql::Expression& type() const { return *type_; }

    // What a Var of the expression reads, unless it is a whole row.
    [[nodiscard]] Input input_of(const Var& var) const;

    // An expression for a whole row, made of Vars that input_of() knows.
    [[nodiscard]] Node* whole_row(const Var& var) const;

    [[nodiscard]] bool is_product(const Aggref& call) const {
        return bms_is_member(call.location, products_);
    }

    // For ereport(): points at a place in the text.
    int point_at(int location) const { return parser_errposition(parse_, location); }

private:
    [[nodiscard]] ResTarget* item(int position) const {
        return list_nth_node(ResTarget, items_, position);
    }
    void check_name() const;
    void find_declared_type(TupleDesc listed);
    void add_relations();
    void find_products(Node* raw);
    Node* cast_to_declared_type(Node* value) const;
    Node* resolve(const ParseState* parse, Role role, const char* wanted, int location);
    [[nodiscard]] Node* extra_column(Role role, int column, int levels_up, int location) const;

    static Node* resolve_qualified(ParseState* parse, ColumnRef* reference);
    static Node* resolve_bare(ParseState* parse, ColumnRef* reference, Node* found);
    static Node* resolve_parameter(ParseState* parse, ParamRef* reference);
    void explain_product() const;

    const List* items_;
    std::span<const sql::Column> visible_;
    int column_count_;  // the source's
    int position_;
    ParseState* parse_;
    ParseState* parameters_;
    Array<sql::Column> extras_;
    std::optional<sql::Expression> type_;
    bool uses_itself_ = false;
    Bitmapset* products_ = nullptr;  // where the text calls product()
};

}  // namespace hierarchy::formula
