// The executor cannot run an aggregate over a node's children in the middle of an expression. So a
// formula is taken apart: each aggregate's arguments become expressions of their own, and its
// result becomes an input of the rest. Afterwards no expression holds an aggregate, and only those
// arguments read a child.
#include "formula/formula.h"

#include "pg/blame.h"
#include "pg/trees.h"
#include "sql/name_hints.h"
#include "sql/syntax.h"

extern "C" {
#include "rewrite/rewriteManip.h"
}

namespace hierarchy::formula {
namespace {

constexpr const char* kArgument = "formulas";

void check_count(int count, const char* what) {
    if (count > MaxTupleAttributeNumber) {
        ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
                errmsg("cannot have more than %d %s", MaxTupleAttributeNumber, what));
    }
}

// Turns an analysed expression into a formula's `expressions`. Each name and each aggregate in it
// becomes a column of one row of inputs, and an aggregate's arguments become expressions of their
// own. Only those may read a child.
class Splitter {
public:
    Splitter(const Scope& scope, Formula& formula) : scope_(scope), formula_(formula) {}

    // Returns the expression's position.
    int add_expression(void* expression, bool may_read_child) {
        Node* split = replace(static_cast<Node*>(expression), 0, may_read_child);
        formula_.expressions = lappend(formula_.expressions, split);
        check_count(list_length(formula_.expressions), "arguments of aggregates in a formula");
        return list_length(formula_.expressions) - 1;
    }

private:
    // `depth` is the number of subqueries around the node.
    Node* replace(Node* node, Index depth, bool may_read_child) {
        if (IsA(node, Var) && castNode(Var, node)->varlevelsup == depth) {
            const Var& var = *castNode(Var, node);
            if (var.varattno == InvalidAttrNumber) {
                return replace(scope_.whole_row(var), depth, may_read_child);
            }
            const Input input = scope_.input_of(var);
            if (input.role == Role::kChild && !may_read_child) {
                ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                        errmsg("formula \"%s\" uses \"child\" outside an aggregate", formula_.name),
                        errdetail("A node can have any number of children."),
                        errhint("Put it in an aggregate, such as sum() or max()."),
                        scope_.point_at(var.location));
            }
            ++(input.role == Role::kChild ? child_uses_ : other_uses_);
            return column_for(input, sql::Expression::of(nullptr, node), depth);
        }
        if (IsA(node, Aggref) && castNode(Aggref, node)->agglevelsup == depth) {
            auto* call = static_cast<Aggref*>(copyObjectImpl(node));
            IncrementVarSublevelsUp(as_node(call), -static_cast<int>(depth), 0);
            add_aggregate(call);
            return column_for(
                {Role::kNode, Input::Kind::kAggregate, formula_.aggregates.count() - 1},
                sql::Expression::of(nullptr, node), depth);
        }
        if (IsA(node, GroupingFunc) && castNode(GroupingFunc, node)->agglevelsup == depth) {
            ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                    errmsg("formula \"%s\" cannot hold GROUPING", formula_.name),
                    scope_.point_at(exprLocation(node)));
        }
        return pg::map_children(node, [&](Node* child) {
            return replace(child, depth + (IsA(node, Query) ? 1 : 0), may_read_child);
        });
    }

    Node* column_for(const Input& input, const sql::Expression& type, Index depth) {
        const auto position = std::ranges::find(formula_.inputs, input) - formula_.inputs.begin();
        if (position == formula_.inputs.count()) {
            formula_.inputs.add(input);
            formula_.input_columns.add({psprintf("input_%d", formula_.inputs.count()), type});
            check_count(formula_.inputs.count(), "columns and aggregates in a formula");
        }
        return as_node(makeVar(1, static_cast<AttrNumber>(position + 1), type.type, type.typmod,
                               type.collation, depth));
    }

    void add_aggregate(Aggref* call) {
        const bool is_product = scope_.is_product(*call);
        if (is_product && call->aggtype == INTERVALOID) {
            ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("formula \"%s\" must give product() one number", formula_.name),
                    scope_.point_at(call->location));
        }
        ChildAggregate aggregate{
            measure::measure_of(formula_.name, formula_.blame, call, is_product)};
        aggregate.first_argument = list_length(formula_.expressions);
        child_uses_ = other_uses_ = 0;
        for (const auto* argument : items_of<TargetEntry>(call->args)) {
            add_expression(argument->expr, true);
            aggregate.measure.arguments.add(
                sql::Expression::of(nullptr, as_node(argument->expr)).distinct());
        }
        const bool reads_others = other_uses_ > 0;
        aggregate.first_direct_argument = list_length(formula_.expressions);
        for (auto* argument : items_of<Node>(call->aggdirectargs)) {
            add_expression(argument, false);
        }
        if (call->aggfilter != nullptr) {
            aggregate.filter = add_expression(call->aggfilter, true);
        }
        if (reads_others && child_uses_ == 0) {
            ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                    errmsg("formula \"%s\" has an aggregate that uses no column of \"child\"",
                           formula_.name),
                    errdetail("It would take the same value once for each child."),
                    errhint("Write the children's columns as child.name."),
                    scope_.point_at(call->location));
        }
        auto& held = make<sql::SelectList>();
        aggregate.measure.read_from(held, sql::Expression{nullptr, INT8OID}.distinct());
        aggregate.held = &held;
        formula_.aggregates.add(aggregate);
    }

    const Scope& scope_;
    Formula& formula_;

    // The columns met since the last aggregate began.
    int child_uses_ = 0;
    int other_uses_ = 0;
};

Formula read_formula(Scope& scope, sql::Source& source, const char* blame, const char* sql) {
    Node* value = scope.analyze();
    source.admit(value);
    Formula formula{scope.name(), scope.position(), blame, sql, scope.type()};
    Splitter(scope, formula).add_expression(value, false);
    if (formula.uses_itself(Role::kParent) && formula.uses_itself(Role::kChild)) {
        const char* name = quote_identifier(formula.name);
        ereport(
            ERROR, errcode(ERRCODE_INVALID_RECURSION),
            errmsg("formula \"%s\" uses both parent.%s and child.%s", formula.name, name, name),
            errdetail("It can be worked out from the top down or from the bottom up, not both."),
            errhint("Write one formula for each direction."));
    }
    return formula;
}

}  // namespace

Array<Formula> read_formulas(const pg::Call& call, sql::Source& source, const char* text) {
    const sql::Fragment list =
        sql::parse_fragment(call.params, kArgument, text, sql::Clause::kSelect);
    const auto items = sql::split_at_commas(sql::scan(list.text));
    check_count(items.count(), "formulas");
    for (int i = 0; i < items.count(); ++i) {
        if (list_nth_node(ResTarget, list.items, i)->name == nullptr) {
            pg::refuse_argument(
                psprintf("formula \"%s\" has no name", sql::text_of(list.text, items[i])),
                "Write expression AS name.");
        }
    }

    // The text that the items' locations refer to.
    const char* sql = psprintf("SELECT %s", list.text);
    Array<Formula> formulas;
    Array<sql::Column> visible = Scope::columns_of(source);
    for (const auto& item : items) {
        CHECK_FOR_INTERRUPTS();
        const char* name = list_nth_node(ResTarget, list.items, formulas.count())->name;
        const char* blame = psprintf("argument \"%s\", formula \"%s\"", kArgument, name);
        pg::with_blame({blame, sql}, [&] {
            sql::with_path_hint(sql, [&] {
                Scope scope(call, source, sql, list.items, visible);
                formulas.add(read_formula(scope, source, blame, sql::text_of(list.text, item)));
            });
        });
        visible.add({name, formulas.back().type});
    }
    return formulas;
}

}  // namespace hierarchy::formula
