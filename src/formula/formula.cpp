// The executor cannot run an aggregate over a node's children in the middle of an expression. So a
// formula is taken apart: each aggregate's arguments become expressions of their own, and its
// result becomes an input of the rest. Afterwards no expression holds an aggregate, and only those
// arguments read a child. The same goes for facts, and for the parents in a graph.
//
// An aggregate over facts that reads no result of a formula is not taken apart. It becomes a
// measure of the join, so that the facts need not be held.
#include "formula/formula.h"

#include "pg/blame.h"
#include "sql/name_hints.h"
#include "sql/syntax.h"

extern "C" {
#include "rewrite/rewriteManip.h"
}

namespace hierarchy::formula {
namespace {

constexpr const char* kArgument = "formulas";

using measure::check_count;

// Turns an analysed expression into a formula's `expressions`. Each name and each aggregate in it
// becomes a column of one row of inputs, and an aggregate's arguments become expressions of their
// own. Only those may read what a node has many of.
class Splitter {
public:
    Splitter(const Scope& scope, Formula& formula)
        : scope_(scope), tables_(scope.tables()), formula_(formula) {}

    // Returns the expression's position.
    int add_expression(void* expression, bool is_aggregated) {
        Node* split = replace(static_cast<Node*>(expression), 0, is_aggregated);
        formula_.expressions = lappend(formula_.expressions, split);
        check_count(list_length(formula_.expressions), "arguments of aggregates in a formula");
        return list_length(formula_.expressions) - 1;
    }

private:
    // Whether a node can have many of them.
    [[nodiscard]] bool is_plural(Role role) const {
        return role == Role::kParent ? tables_.is_graph
                                     : role != Role::kNode && role != Role::kGroup;
    }

    [[noreturn]] void refuse_outside_aggregate(const Var& var) const {
        const Role role = scope_.role_of(var);
        const char* detail = "A node can have any number of children.";
        const char* hint = "Put it in an aggregate, such as sum() or max().";
        if (role == Role::kParent) {
            detail = "A node of a graph can have any number of parents.";
            hint = psprintf("Put it in an aggregate, as in max(parent.%s).", scope_.name_of(var));
        } else if (role == Role::kFact) {
            detail = "A node can have any number of facts.";
        } else if (role == Role::kLink) {
            detail = "A node can have any number of links.";
            hint = R"(Put it in an aggregate that uses "child" or "parent".)";
        }
        ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                errmsg("formula \"%s\" uses \"%s\" outside an aggregate", formula_.name,
                       kRoleNames[static_cast<int>(role)]),
                errdetail("%s", detail), errhint("%s", hint), scope_.point_at(var.location));
    }

    // `depth` is the number of subqueries around the node.
    Node* replace(Node* node, Index depth, bool is_aggregated) {
        return scope_.list_item().split(
            node,
            [&](Aggref* call) {
                const auto type = sql::Expression::of(nullptr, as_node(call));
                return column_for(add_aggregate(call), type, 0);
            },
            [&](Node* part, Index inside) { return replace_name(part, inside, is_aggregated); },
            depth);
    }

    // Null unless the node is one of the scope's names.
    Node* replace_name(Node* node, Index depth, bool is_aggregated) {
        if (!IsA(node, Var) || castNode(Var, node)->varlevelsup != depth) {
            return nullptr;
        }
        const Var& var = *castNode(Var, node);
        if (!is_aggregated && is_plural(scope_.role_of(var))) {
            refuse_outside_aggregate(var);
        }
        if (var.varattno == InvalidAttrNumber) {
            return replace(scope_.whole_row(var), depth, is_aggregated);
        }
        const Input input = scope_.input_of(var);
        if (input.kind == Input::Kind::kSiblingRank && tables_.is_graph) {
            ereport(
                ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("formula \"%s\" uses hierarchy_sibling_rank on a graph", formula_.name),
                errdetail("A node of a graph can have several parents, and a place under each."),
                scope_.point_at(var.location));
        }
        return column_for(input, sql::Expression::of(nullptr, node), depth);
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

    // `what` follows "has an aggregate that".
    [[noreturn]] void refuse_aggregate(const Aggref* call, int code, const char* what,
                                       const char* detail, const char* hint) const {
        ereport(ERROR, errcode(code),
                errmsg("formula \"%s\" has an aggregate that %s", formula_.name, what),
                errdetail("%s", detail), errhint("%s", hint), scope_.point_at(call->location));
    }

    // What an aggregate runs over, by the `vars` of its arguments and its FILTER.
    Role rows_of(const Aggref* call, const List* vars) const {
        std::array<bool, kRoleCount> is_used{};
        for (const Var* var : items_of<Var>(vars)) {
            is_used[static_cast<int>(scope_.role_of(*var))] = true;
        }
        const auto uses = [&](Role role) {
            return is_used[static_cast<int>(role)] && is_plural(role);
        };
        std::optional<Role> over;
        for (const Role role : {Role::kParent, Role::kChild, Role::kFact, Role::kLink}) {
            const bool is_link_to_relative = role == Role::kLink && over != Role::kFact;
            if (!uses(role) || is_link_to_relative) {
                continue;
            }
            if (over.has_value()) {
                refuse_aggregate(
                    call, ERRCODE_GROUPING_ERROR,
                    psprintf(R"(uses both "%s" and "%s")", kRoleNames[static_cast<int>(*over)],
                             kRoleNames[static_cast<int>(role)]),
                    "It can run over only one kind of row.", "Write an aggregate for each.");
            }
            over = role;
        }
        if (over.has_value()) {
            return *over;
        }
        if (uses(Role::kLink)) {
            refuse_aggregate(
                call, ERRCODE_GROUPING_ERROR, R"(uses "link" alone)",
                "It could run over the links to the children or over those to the parents.",
                "Add FILTER (WHERE child.hierarchy_rank IS NOT NULL), or the same for parent.");
        }
        if (pull_vars_of_level(as_node(call->args), 0) != NIL) {
            refuse_aggregate(
                call, ERRCODE_GROUPING_ERROR,
                tables_.is_graph ? R"(uses no column of "child" or "parent")"
                                 : R"(uses no column of "child")",
                "It would take the same value once for each child.",
                tables_.facts != nullptr
                    ? "Write the children's columns as child.name, and the facts' as fact.name."
                    : "Write the children's columns as child.name.");
        }
        if (tables_.facts != nullptr) {
            refuse_aggregate(call, ERRCODE_INVALID_PARAMETER_VALUE,
                             "does not say what it runs over",
                             "With join_source, it could mean the children or the facts.",
                             "Give it a column of one of them. To count, write count(child.*) or "
                             "count(fact.*).");
        }
        return Role::kChild;
    }

    // Whether the joined rows hold all that an aggregate reads.
    bool is_in_join(const List* vars) const {
        for (const Var* var : items_of<Var>(vars)) {
            const Role role = scope_.role_of(*var);
            if (role != Role::kFact && (role != Role::kNode || var->varattno == InvalidAttrNumber ||
                                        scope_.input_of(*var).kind != Input::Kind::kColumn)) {
                return false;
            }
        }
        return true;
    }

    // Here "node" is the first relation, as it is in the join, where "fact" is the second.
    Input add_total(measure::Measure measure, const List* vars) {
        for (const Var* var : items_of<Var>(vars)) {
            if (scope_.role_of(*var) == Role::kFact) {
                ChangeVarNodes(as_node(measure.call), var->varno, 2, 0);
                break;
            }
        }
        measure::take_arguments(measure, tables_.nodes.params(), tables_.joined);
        formula_.totals.add(measure);
        return {Role::kNode, Input::Kind::kTotal, formula_.totals.count() - 1};
    }

    Input add_aggregate(Aggref* call) {
        const measure::Measure measure = scope_.list_item().measure_of(call, formula_.blame);
        const List* vars =
            pull_vars_of_level(as_node(lappend(list_copy(call->args), call->aggfilter)), 0);
        SplitAggregate aggregate{measure, rows_of(call, vars)};
        if (aggregate.over == Role::kFact && measure.can_combine() && is_in_join(vars) &&
            !contain_volatile_functions(as_node(call))) {
            return add_total(measure, vars);
        }
        aggregate.first_argument = list_length(formula_.expressions);
        for (const auto* argument : items_of<TargetEntry>(call->args)) {
            add_expression(argument->expr, true);
            aggregate.measure.arguments.add(
                sql::Expression::of(nullptr, as_node(argument->expr)).distinct());
        }
        aggregate.first_direct_argument = list_length(formula_.expressions);
        for (auto* argument : items_of<Node>(call->aggdirectargs)) {
            add_expression(argument, false);
        }
        if (call->aggfilter != nullptr) {
            aggregate.filter = add_expression(call->aggfilter, true);
        }
        auto& held = make<sql::SelectList>();
        aggregate.measure.read_from(held, sql::Expression{nullptr, INT8OID}.distinct());
        aggregate.held = &held;
        formula_.aggregates.add(aggregate);
        return {Role::kNode, Input::Kind::kAggregate, formula_.aggregates.count() - 1};
    }

    const Scope& scope_;
    const Tables& tables_;
    Formula& formula_;
};

Formula read_formula(Scope& scope, const char* blame, const char* sql) {
    Node* value = scope.analyze();
    scope.tables().nodes.admit(value);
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

Array<Formula> read_formulas(const pg::Call& call, const Tables& tables, const char* text) {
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
    Array<sql::Column> visible = Scope::columns_of(tables.nodes);
    for (const auto& item : items) {
        CHECK_FOR_INTERRUPTS();
        const char* name = list_nth_node(ResTarget, list.items, formulas.count())->name;
        const char* blame = psprintf("argument \"%s\", formula \"%s\"", kArgument, name);
        pg::with_blame({blame, sql}, [&] {
            sql::with_path_hint(sql, [&] {
                Scope scope(call, tables, sql, list.items, visible);
                formulas.add(read_formula(scope, blame, sql::text_of(list.text, item)));
            });
        });
        visible.add({name, formulas.back().type});
    }
    return formulas;
}

}  // namespace hierarchy::formula
