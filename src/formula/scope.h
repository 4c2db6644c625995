// What the names in a formula mean, and the analysis of its expression by the server's parser.
#pragma once

#include "measure/list_item.h"

namespace hierarchy::formula {

// Whose value a name stands for.
enum class Role : std::uint8_t { kNode, kParent, kChild, kFact, kLink, kGroup };
inline constexpr std::array kRoleNames{"node", "parent", "child", "fact", "link", "group"};
inline constexpr int kRoleCount = kRoleNames.size();

// A value that a formula's expressions read.
struct Input {
    enum class Kind : std::uint8_t {
        kColumn,
        kFormula,
        kSiblingRank,
        kChildCount,
        kAggregate,
        kTotal
    };

    Role role;
    Kind kind;
    int index = 0;  // among the role's columns, the formulas, or the formula's aggregates or totals

    bool operator==(const Input&) const = default;
};

// What formulas can name, besides each other.
struct Tables {
    sql::Source& nodes;
    bool is_graph;
    const sql::Source* facts;  // null without a join
    const Query* joined;       // a query over "node" and "fact", if there are facts
    std::span<const sql::Column> groups;

    // Null unless the source is the call of a graph. To find out costs a planning.
    FunctionRef<const sql::Source*()> links;
};

// The scope of one formula. It sees the source's columns, the formulas before it and itself.
class Scope {
public:
    // `items` is the whole list, as parsed from `sql`. `visible` has the source's columns and then
    // the earlier formulas, so it also says which item is meant.
    Scope(const pg::Call& call, const Tables& tables, const char* sql, const List* items,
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

    [[nodiscard]] const Tables& tables() const { return tables_; }

    // Whose value a Var of the expression reads, and unless it is a whole row, which.
    [[nodiscard]] Role role_of(const Var& var) const { return relations_[var.varno - 1].role; }
    [[nodiscard]] const char* name_of(const Var& var) const;
    [[nodiscard]] Input input_of(const Var& var) const;

    // An expression for a whole row, made of Vars that input_of() knows.
    [[nodiscard]] Node* whole_row(const Var& var) const;

    [[nodiscard]] const measure::ListItem& list_item() const { return list_item_; }

    // For ereport(): points at a place in the text.
    int point_at(int location) const { return list_item_.point_at(location); }

private:
    struct Relation {
        Role role;
        std::span<const sql::Column> columns;
    };

    [[nodiscard]] ResTarget* item(int position) const {
        return list_nth_node(ResTarget, items_, position);
    }
    void check_name() const;
    void find_declared_type(TupleDesc listed);
    ParseNamespaceItem* add_relation(Role role, std::span<const sql::Column> columns);
    void add_relations();
    void explain_column(const char* wanted, int location) const;
    void explain_table(const char* wanted, int location) const;
    Node* cast_to_declared_type(Node* value) const;
    Node* resolve(const ParseState* parse, Role role, const char* wanted, int location);
    [[nodiscard]] Node* extra_column(Role role, int column, int levels_up, int location) const;

    static Node* resolve_qualified(ParseState* parse, ColumnRef* reference);
    static Node* resolve_bare(ParseState* parse, ColumnRef* reference, Node* found);
    static Node* resolve_parameter(ParseState* parse, ParamRef* reference);

    const Tables& tables_;
    const List* items_;
    std::span<const sql::Column> visible_;
    int column_count_;  // the source's
    int position_;
    ParseState* parse_;
    ParseState* parameters_;
    measure::ListItem list_item_;
    Array<Relation> relations_;  // as in the range table
    Array<sql::Column> extras_;
    std::optional<sql::Expression> type_;
    bool uses_itself_ = false;
};

}  // namespace hierarchy::formula
