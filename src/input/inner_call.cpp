#include "input/inner_call.h"

#include "pg/trees.h"
#include "sql/plan_survey.h"
#include "stored/text.h"

extern "C" {
#include "optimizer/clauses.h"
}

namespace hierarchy::input {
namespace {

Node* argument_of(const FuncExpr* function, int position) {
    return static_cast<Node*>(list_nth(function->args, position));
}

bool can_be_planned(const FuncExpr* function, pg::Signature signature) {
    const pg::Function* ours = pg::Registration::find(function->funcid);
    if (ours == nullptr || ours->signature.data() != signature.data() ||
        exprType(argument_of(function, pg::Name("source").position_in(signature))) != TEXTOID) {
        return false;
    }
    for (int i = 0; i < list_length(function->args); ++i) {
        if (signature[i].shapes_plan() && !stored::Text::is_one(argument_of(function, i))) {
            return false;
        }
    }
    // The columns of an array of anonymous rows are known only from its value.
    Node* params = argument_of(function, pg::Name("params").position_in(signature));
    const auto fields = pg::Params::from_expression(params);
    return fields.has_value() &&
           (std::ranges::count(fields->all(), RECORDARRAYOID, &pg::Parameter::type) == 0 ||
            !pg::any_node(params, [](Node* node) { return IsA(node, Param); }));
}

}  // namespace

Var* bare_column(Expr* expression) {
    return IsA(expression, Var) ? castNode(Var, expression) : nullptr;
}

Array<const Var*> columns_in(Expr* expression) {
    Array<const Var*> columns;
    pg::any_node(as_node(expression), [&](Node* node) {
        if (IsA(node, Var)) {
            columns.add(castNode(Var, node));
        }
        return false;
    });
    return columns;
}

std::optional<InnerCall> InnerCall::find(const sql::Source& source, const sql::SelectList& columns,
                                         pg::Signature signature) {
    if (!source.whole().scans_function()) {
        return std::nullopt;
    }
    const PlannedStmt* planned = source.select(columns).generic_plan();
    const CustomScan* scan = sql::as_our_scan(planned->planTree);
    if (scan == nullptr || planned->subplans != NIL || scan->scan.plan.qual != NIL ||
        !can_be_planned(linitial_node(FuncExpr, scan->custom_exprs), signature)) {
        return std::nullopt;
    }
    return InnerCall(*scan, signature);
}

InnerCall::InnerCall(const CustomScan& scan, pg::Signature signature)
    : scan_(&scan),
      function_(linitial_node(FuncExpr, scan.custom_exprs)),
      signature_(signature),
      listed_(ExecTypeFromTL(scan.custom_scan_tlist)) {
    for (int i = 0; i < list_length(function_->args); ++i) {
        if (auto* argument = argument_of(function_, i);
            signature[i].shapes_plan() && !IsA(argument, Const)) {
            lfirst(list_nth_cell(function_->args, i)) =
                evaluate_expr(as_expr(argument), exprType(argument), -1, exprCollation(argument));
        }
    }
}

void InnerCall::read_only(int count) {
    unread_ = bms_add_range(nullptr, 0, listed_->natts - 1);
    for (int i = 0; i < count; ++i) {
        for (const Var* column : columns_in(expression(i))) {
            unread_ = bms_del_member(unread_, column->varattno - 1);
        }
    }
}

pg::Call& InnerCall::begin(const pg::Call& call, pg::Memory& memory) const {
    check_stack_depth();
    pg::check_execute(function_->funcid);
    FunctionCallInfo info = make_call_info(function_);
    ExprContext* context = nullptr;
    for (int i = 0; i < info->nargs; ++i) {
        Node* argument = argument_of(function_, i);
        NullableDatum& value = info->args[i];
        if (IsA(argument, Const)) {
            value = {castNode(Const, argument)->constvalue, castNode(Const, argument)->constisnull};
            continue;
        }
        if (context == nullptr) {
            context = CreateStandaloneExprContext();
            context->ecxt_param_list_info = call.params.bind({});
        }
        value.value =
            ExecEvalExpr(ExecInitExpr(as_expr(argument), nullptr), context, &value.isnull);
    }
    const pg::Arguments arguments(info, signature_);
    return make<pg::Call>(pg::Call{arguments, arguments.params(), memory, listed_, unread_,
                                   call.is_repeated, call.read_log});
}

}  // namespace hierarchy::input
