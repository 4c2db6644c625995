// A roll-up with WHERE id = $1 around it would measure every node, for the query to keep one. With
// that condition as its node_where, it reads one subtree. The scan goes on testing the condition,
// so all that must hold is that the call still returns each row that passes, unchanged, and raises
// nothing new. So a condition is pushed only if
//  - it compares a column with a value, by a built-in operator that is strict and cannot fail;
//  - the value is the same all through the statement, and cannot fail either. With one that changes
//    for each row of a loop, many calls would take the place of one whose rows are read again;
//  - the column is a copy of a table's, which cannot fail where it is tested earlier than it was;
//  - the comparison means the same for the source's column as for the listed one;
//  - nothing else in the result depends on which nodes are selected.
// The planner judges the first two. The rest depend on the arguments, and are judged for each call.
#include "planner/pushed_conditions.h"

#include "planner/origins.h"

namespace hierarchy::planner {
namespace {

bool cannot_fail(Oid function) {
    return function < FirstNormalObjectId && get_func_leakproof(function) &&
           func_volatile(function) == PROVOLATILE_IMMUTABLE;
}

bool is_fixed_value(Node* value) {
    return !pg::any_node(value, [](Node* node) {
        switch (nodeTag(node)) {
            case T_Const:
            case T_List:
            case T_RelabelType:
                return false;
            case T_Param:
                return castNode(Param, node)->paramkind != PARAM_EXTERN;
            case T_ArrayExpr:
                return castNode(ArrayExpr, node)->multidims;
            case T_FuncExpr:
                return !cannot_fail(castNode(FuncExpr, node)->funcid);
            default:
                return true;
        }
    });
}

// The condition with its column on the left, if it compares one with anything.
std::optional<Comparison> comparison_of(const Node* condition) {
    Comparison found{};
    const List* operands = NIL;
    if (IsA(condition, OpExpr)) {
        const auto* plain = reinterpret_cast<const OpExpr*>(condition);
        found = {nullptr, plain->opno, plain->inputcollid, nullptr, false};
        operands = plain->args;
    } else if (const auto* any = reinterpret_cast<const ScalarArrayOpExpr*>(condition);
               IsA(condition, ScalarArrayOpExpr) && any->useOr) {
        found = {nullptr, any->opno, any->inputcollid, nullptr, true};
        operands = any->args;
    }
    if (list_length(operands) != 2) {
        return std::nullopt;
    }
    Node* left = as_node(linitial(operands));
    Node* right = as_node(lsecond(operands));
    if (!found.is_any && !IsA(without_relabeling(left), Var)) {
        std::swap(left, right);
        found.operator_id = get_commutator(found.operator_id);
    }
    if (!IsA(without_relabeling(left), Var) || !OidIsValid(found.operator_id)) {
        return std::nullopt;
    }
    found.column = castNode(Var, without_relabeling(left));
    found.value = as_expr(right);
    op_input_types(found.operator_id, &found.left_type, &found.right_type);
    return found;
}

// Its text must lead the parser to the same operator, so the operands need that operator's very
// types. A parameter of the type `name` would bring a collation of its own.
bool is_harmless(const Comparison& comparison) {
    const Oid function = get_opcode(comparison.operator_id);
    const Oid given = exprType(as_node(comparison.value));
    const bool equates_numerics =
        comparison.left_type == NUMERICOID && op_hashjoinable(comparison.operator_id, NUMERICOID);
    return comparison.operator_id < FirstNormalObjectId && func_strict(function) &&
           (cannot_fail(function) || equates_numerics) && comparison.column->varattno > 0 &&
           (comparison.is_any ? get_element_type(given) : given) == comparison.right_type &&
           comparison.right_type != NAMEOID && is_fixed_value(as_node(comparison.value));
}

bool is_integer(Oid type) {
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

// The source's column as the operator's left operand, or null if the listed one may compare
// differently.
const char* operand_of(const Comparison& comparison, const ResultColumn& column) {
    const Var& listed = *comparison.column;
    const sql::Expression& given = column.type;
    const char* name = quote_identifier(column.source_name);
    if (is_integer(given.type) && is_integer(listed.vartype) && is_integer(comparison.right_type) &&
        listed.vartype == comparison.left_type) {
        return get_typlen(given.type) <= get_typlen(listed.vartype) ? name : nullptr;
    }
    if (given.type != listed.vartype ||
        (listed.vartypmod >= 0 && listed.vartypmod != given.typmod)) {
        return nullptr;
    }
    // All deterministic collations agree on what is equal.
    const auto is_deterministic = [](Oid collation) {
        return OidIsValid(collation) && get_collation_isdeterministic(collation);
    };
    if (comparison.collation != given.collation &&
        !(is_deterministic(comparison.collation) && is_deterministic(given.collation) &&
          op_hashjoinable(comparison.operator_id, comparison.left_type))) {
        return nullptr;
    }
    return given.type == comparison.left_type
               ? name
               : psprintf("%s::%s", name, sql::type_name(comparison.left_type));
}

// The argument that selects the nodes to return, or else the one that selects the start nodes.
std::optional<pg::Name> selection_of(pg::Signature signature) {
    if (pg::Name("node_where").position_in(signature) >= 0) {
        return pg::Name("node_where");
    }
    if (pg::Name("distinct_nodes").position_in(signature) >= 0) {
        return pg::Name("start_where");
    }
    return std::nullopt;
}

// The added rows total the selected nodes, and a distinct node has the nearest of all start nodes.
bool has_independent_rows(const pg::Arguments& arguments) {
    constexpr std::array<pg::Name, 5> kFlags{"with_subtotal", "with_balance", "with_not_matched",
                                             "with_total", "distinct_nodes"};
    return std::ranges::all_of(kFlags, [&](pg::Name flag) {
        return arguments.is_null(flag) ||
               (arguments.type(flag) == BOOLOID && arguments.flag(flag) == false);
    });
}

}  // namespace

// The conditions on one column are weighed together, as the two ends of a range must be.
List* conditions_to_push(PlannerInfo* root, RelOptInfo* relation, const pg::Function& function) {
    constexpr double kFewRows = 10;
    constexpr double kSmallShare = 0.01;
    if (function.columns == nullptr || !selection_of(function.signature).has_value()) {
        return NIL;
    }
    Array<List*> by_column;
    for (auto* condition : items_of<RestrictInfo>(relation->baserestrictinfo)) {
        const auto comparison = comparison_of(as_node(condition->clause));
        if (comparison.has_value() && is_harmless(*comparison)) {
            const AttrNumber column = comparison->column->varattno;
            while (by_column.count() <= column) {
                by_column.add(NIL);
            }
            by_column[column] = lappend(by_column[column], condition->clause);
        }
    }
    List* pushed = NIL;
    for (List* conditions : by_column) {
        const double share = clauselist_selectivity(root, conditions, 0, JOIN_INNER, nullptr);
        if (share <= kSmallShare || share * relation->tuples <= kFewRows) {
            pushed = list_concat(pushed, conditions);
        }
    }
    return static_cast<List*>(copyObjectImpl(pushed));
}

PushedConditions::PushedConditions(const List* conditions, PlanState* scan)
    : context_(scan->ps_ExprContext) {
    for (const Node* condition : items_of<Node>(conditions)) {
        if (const auto comparison = comparison_of(condition)) {
            conditions_.add({*comparison, ExecInitExpr(comparison->value, scan)});
        }
    }
}

// A selection that the caller has written is left as it is: one on the key is faster alone.
const char* PushedConditions::push_into(pg::Call& call) const {
    const std::optional<pg::Name> argument = selection_of(call.arguments.signature());
    if (!argument.has_value() || !call.arguments.is_null(*argument) ||
        !has_independent_rows(call.arguments) || sql::Source::is_shapeless(call)) {
        return nullptr;
    }
    const Origins& origins = Origins::of(call);
    Array<const char*> texts;
    for (const auto& [comparison, state] : conditions_) {
        const ResultColumn* column = origins.find(
            NameStr(TupleDescAttr(call.result, comparison.column->varattno - 1)->attname));
        if (origins.is_volatile() || column == nullptr || !OidIsValid(column->origin.table) ||
            column->is_of_start != (*argument == pg::Name("start_where"))) {
            continue;
        }
        if (const char* operand = operand_of(comparison, *column)) {
            pg::Parameter value{exprType(as_node(comparison.value)), 0, true};
            value.value = ExecEvalExpr(state, context_, &value.is_null);
            call.params = call.params.followed_by(value);
            texts.add(psprintf(comparison.is_any ? "%s %s ANY ($%d)" : "%s %s $%d", operand,
                               sql::operator_name(comparison.operator_id), call.params.count()));
        }
    }
    if (texts.empty()) {
        return nullptr;
    }
    const char* text = sql::join_all(texts, " AND ");
    call.arguments = call.arguments.with_text(*argument, text);
    return text;
}

}  // namespace hierarchy::planner
