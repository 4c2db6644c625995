// A call's columns depend on its arguments, which may name columns of the query around it. So they
// have to be analysed where they stand, and before anything that uses the call's columns is. The
// parser has no hook for a function in FROM, but it has one for parameters: in a trial analysis
// each call is swapped for a marker parameter, whose hook analyses the call and supplies its list.
// The lists are then written into the text.
#include "sql/syntax.h"

#include "pg/blame.h"
#include "pg/call.h"
#include "pg/trees.h"
#include "sql/deparse.h"
#include "sql/name_hints.h"

extern "C" {
#include "optimizer/clauses.h"
#include "parser/analyze.h"
#include "parser/parse_collate.h"
#include "parser/parse_expr.h"
#include "parser/parse_param.h"
}

namespace hierarchy::sql {
namespace {

constexpr std::string_view kPrefix = "hierarchy";

struct InnerCall {
    RangeFunction* item;
    FuncCall* call;
    const char* columns = nullptr;
};

struct Trial {
    Array<InnerCall> calls;
    ParseState* parameters;
};

bool is_ours(const char* name) {
    return std::string_view(name).starts_with(kPrefix);
}

void mark_calls(Node* raw, Array<InnerCall>& calls) {
    pg::each_raw_child(raw, [&](Node* child) { mark_calls(child, calls); });
    auto* item = IsA(raw, RangeFunction) ? castNode(RangeFunction, raw) : nullptr;
    if (item == nullptr || item->is_rowsfrom || item->ordinality || item->coldeflist != NIL) {
        return;
    }
    ListCell* cell = list_head(linitial_node(List, item->functions));
    if (IsA(lfirst(cell), FuncCall) &&
        is_ours(strVal(llast(lfirst_node(FuncCall, cell)->funcname)))) {
        calls.add({item, lfirst_node(FuncCall, cell)});
        auto* marker = makeNode(ParamRef);
        marker->number = -calls.count();
        lfirst(cell) = marker;

        // The marker would give the item no name.
        if (item->alias == nullptr) {
            item->alias = makeAlias(strVal(llast(calls.back().call->funcname)), NIL);
        }
    }
}

bool is_variable(Node* node) {
    return IsA(node, Var) || IsA(node, Param) || IsA(node, SubLink) || IsA(node, Aggref);
}

// What is known only at run time is taken to be NULL.
Node* without_variables(Node* node) {
    if (is_variable(node)) {
        return as_node(makeNullConst(exprType(node), exprTypmod(node), exprCollation(node)));
    }
    return pg::map_children(node, without_variables);
}

// NULL selects a default for these, so the call would get another one's columns without a word.
bool refuse_variable_shape(Node* node) {
    const pg::Function* function =
        IsA(node, FuncExpr) ? pg::Registration::find(castNode(FuncExpr, node)->funcid) : nullptr;
    for (int i = 0; function != nullptr && i < list_length(castNode(FuncExpr, node)->args); ++i) {
        const pg::Argument& argument = function->signature[i];
        if (argument.shapes == pg::Argument::Shapes::kColumns &&
            pg::any_node(as_node(list_nth(castNode(FuncExpr, node)->args, i)), is_variable)) {
            pg::refuse_argument(
                psprintf("argument \"%s\" must not depend on a parameter or a column",
                         argument.name.data()),
                "Write it as a constant, or give the call a column list.");
        }
    }
    return false;
}

Array<Column> columns_of(const pg::Function& function, FuncExpr* written) {
    auto* call = castNode(
        FuncExpr, eval_const_expressions(nullptr, static_cast<Node*>(copyObjectImpl(written))));
    pg::any_node(as_node(call), refuse_variable_shape);
    const std::optional<pg::Call> planned =
        pg::planned_call(function.signature, call, [](Node* argument) {
            const Oid type = exprType(argument);
            return type == RECORDOID ? argument
                                     : as_node(evaluate_expr(as_expr(without_variables(argument)),
                                                             type, -1, exprCollation(argument)));
        });
    if (!planned.has_value()) {
        pg::refuse_argument(
            "argument \"params\" must be written as ROW(...), or the call needs a "
            "column list");
    }
    return function.columns(*planned);
}

Node* resolve_parameter(ParseState* parse, ParamRef* reference) {
    auto& trial = *static_cast<Trial*>(parse->p_ref_hook_state);
    if (reference->number >= 0) {
        return trial.parameters->p_paramref_hook(trial.parameters, reference);
    }
    InnerCall& inner = trial.calls[-reference->number - 1];
    Node* analysed = transformExpr(parse, as_node(inner.call), parse->p_expr_kind);
    const pg::Function* function =
        IsA(analysed, FuncExpr) &&
                get_expr_result_type(analysed, nullptr, nullptr) == TYPEFUNC_RECORD
            ? pg::Registration::find(castNode(FuncExpr, analysed)->funcid)
            : nullptr;
    if (function == nullptr || function->columns == nullptr) {
        return analysed;
    }
    assign_expr_collations(parse, analysed);
    Array<Column> columns;
    with_error_context(
        [] {
            errcontext(
                "hierarchy call without a column list, for which $n and columns count as NULL");
        },
        [&] { columns = columns_of(*function, castNode(FuncExpr, analysed)); });
    with_portable_settings([&] {
        inner.columns = join(columns.count(), ", ", [&](int i) {
            const auto& [name, type] = columns[i];
            inner.item->coldeflist =
                lappend(inner.item->coldeflist,
                        makeColumnDef(name, type.type, type.typmod, type.collation));
            return column_definition(name, type.type, type.typmod, type.collation);
        });
    });
    return analysed;
}

}  // namespace

const char* with_column_lists(const pg::Params& params, const char* argument, const char* from) {
    constexpr std::string_view kHead = "SELECT FROM ";
    const char* sql = psprintf("%s%s", kHead.data(), from);
    const Tokens tokens = scan(sql);
    if (std::adjacent_find(tokens.begin(), tokens.end(), [](const Token& name, const Token& next) {
            return name.kind == Token::Kind::kName && is_ours(name.text) && next.is('(');
        }) == tokens.end()) {
        return from;
    }
    RawStmt* statement = parse_statement(sql);
    Trial trial{{}, make_parsestate(nullptr)};
    mark_calls(statement->stmt, trial.calls);
    if (trial.calls.empty()) {
        return from;
    }
    ParseState* parse = make_parsestate(nullptr);
    parse->p_sourcetext = trial.parameters->p_sourcetext = sql;
    Array<Oid> types = params.types();
    setup_parse_fixed_parameters(trial.parameters, types.data(), types.count());
    parse->p_ref_hook_state = &trial;
    parse->p_paramref_hook = resolve_parameter;
    pg::blame_argument(argument, sql, [&] {
        with_path_hint(sql, [&] { transformTopLevelStmt(parse, statement); });
    });

    // A call ends at the first bracket that closes at the depth of its name.
    struct Open {
        int depth;
        const char* columns;
    };
    Array<Open> open;
    return replace_tokens(
               sql,
               [&](const Token& token) -> const char* {
                   const auto* inner = std::ranges::find_if(trial.calls, [&](const InnerCall& one) {
                       return one.columns != nullptr && one.call->location == token.begin;
                   });
                   if (inner != trial.calls.end()) {
                       open.add({token.depth, inner->columns});
                       return psprintf("ROWS FROM (%s", text_of(sql, {&token, 1}));
                   }
                   if (open.empty() || !token.is(')') || token.depth != open.back().depth) {
                       return nullptr;
                   }
                   const char* columns = open.back().columns;
                   open.pop();
                   return psprintf(") AS (%s))", columns);
               }) +
           kHead.size();
}

}  // namespace hierarchy::sql
