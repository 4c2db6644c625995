#include "input/generator_call.h"

#include "pg/blame.h"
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

constexpr pg::Signature kArguments = pg::signature::kGenerator;

bool is_generator(const FuncExpr* function) {
    const pg::Function* ours = pg::Registration::find(function->funcid);
    if (ours == nullptr || ours->signature.data() != kArguments.data() ||
        exprType(argument_of(function, 0)) != TEXTOID) {
        return false;
    }
    for (int i = 0; i < list_length(function->args); ++i) {
        if (kArguments[i].shapes_plan() && !stored::Text::is_one(argument_of(function, i))) {
            return false;
        }
    }
    // The columns of an array of anonymous rows are known only from its value.
    Node* params = argument_of(function, pg::Name("params").position_in(kArguments));
    const auto fields = pg::Params::from_expression(params);
    return fields.has_value() &&
           std::ranges::count(fields->all(), RECORDARRAYOID, &pg::Parameter::type) == 0;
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

const GeneratorCall* GeneratorCall::find(sql::CallPlan& owner, const pg::Call& call,
                                         const sql::Source& source,
                                         const sql::SelectList& columns) {
    if (call.is_estimate || !source.whole().scans_function() || source.is_volatile()) {
        return nullptr;
    }
    const PlannedStmt* planned = source.select(columns).generic_plan();
    const CustomScan* scan = sql::as_our_scan(planned->planTree);
    if (scan == nullptr || planned->subplans != NIL || scan->scan.plan.qual != NIL ||
        !is_generator(linitial_node(FuncExpr, scan->custom_exprs))) {
        return nullptr;
    }
    const GeneratorCall* found = nullptr;
    pg::with_blame({source.blame(), nullptr},
                   [&] { found = &make<GeneratorCall>(owner, call, *scan, columns.count()); });
    return found;
}

GeneratorCall::GeneratorCall(sql::CallPlan& owner, const pg::Call& call, const CustomScan& scan,
                             int read_count)
    : scan_(&scan),
      function_(linitial_node(FuncExpr, scan.custom_exprs)),
      listed_(ExecTypeFromTL(scan.custom_scan_tlist)) {
    for (int i = 0; i < list_length(function_->args); ++i) {
        if (auto* argument = argument_of(function_, i);
            kArguments[i].shapes_plan() && !IsA(argument, Const)) {
            lfirst(list_nth_cell(function_->args, i)) =
                evaluate_expr(as_expr(argument), exprType(argument), -1, exprCollation(argument));
        }
    }

    unread_ = bms_add_range(nullptr, 0, listed_->natts - 1);
    for (int i = 0; i < read_count; ++i) {
        for (const Var* column : columns_in(expression(i))) {
            unread_ = bms_del_member(unread_, column->varattno - 1);
        }
    }
    plan_ = &make<generator::GeneratorPlan>(begin(call, call.memory));
    owner.adopt(*plan_);
    offers_ = plan_->definition.offers();
}

const rows::Offer& GeneratorCall::offer(const Var& listed) const {
    return *offers_.find(NameStr(TupleDescAttr(listed_, listed.varattno - 1)->attname));
}

int GeneratorCall::stored_column(const Var& listed) const {
    const rows::Offer& given = offer(listed);
    if (plan_->columns.casts(listed.varattno - 1)) {
        return -1;
    }
    if (given.computed == links::kNodeIdColumn) {
        return plan_->node_id;
    }
    return given.computed == links::kParentIdColumn ? plan_->parent_id
                                                    : plan_->columns.stored(listed.varattno - 1);
}

const pg::Call& GeneratorCall::begin(const pg::Call& call, pg::Memory& memory) const {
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
    const pg::Arguments arguments(info, kArguments);
    return make<pg::Call>(pg::Call{arguments, arguments.params(), memory, listed_, unread_,
                                   call.is_repeated, call.read_log});
}

}  // namespace hierarchy::input
