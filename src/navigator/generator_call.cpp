#include "navigator/generator_call.h"

#include "named/text.h"
#include "pg/blame.h"
#include "planner/scan.h"

extern "C" {
#include "optimizer/clauses.h"
Datum hierarchy_generate(PG_FUNCTION_ARGS);
}

namespace hierarchy::navigator {
namespace {

Node* argument_of(const FuncExpr* function, int position) {
    return static_cast<Node*>(list_nth(function->args, position));
}

// Whether the generator's set-up may depend on the argument's value.
bool shapes_plan(const FuncExpr* function, int position) {
    const Oid type = exprType(argument_of(function, position));
    return (type == TEXTOID || type == BOOLOID) &&
           (position < generator::kValidFrom || position > generator::kValidAt);
}

bool is_generator(const FuncExpr* function) {
    FmgrInfo lookup;
    fmgr_info(function->funcid, &lookup);
    if (lookup.fn_addr != hierarchy_generate ||
        exprType(argument_of(function, generator::kSource)) != TEXTOID) {
        return false;
    }
    for (int i = 0; i < list_length(function->args); ++i) {
        if (shapes_plan(function, i) && !named::Text::is_one(argument_of(function, i))) {
            return false;
        }
    }
    // The columns of an array of anonymous rows are known only from its value.
    Node* params = argument_of(function, generator::kParams);
    const auto fields = pg::Params::from_expression(params);
    return fields.has_value() &&
           std::ranges::count(fields->all(), RECORDARRAYOID, &pg::Parameter::type) == 0;
}

}  // namespace

Var* bare_column(Expr* expression) {
    return IsA(expression, Var) ? castNode(Var, expression) : nullptr;
}

pg::Array<const Var*> columns_in(Expr* expression) {
    pg::Array<const Var*> columns;
    pg::any_node(reinterpret_cast<Node*>(expression), [&](Node* node) {
        if (IsA(node, Var)) {
            columns.add(castNode(Var, node));
        }
        return false;
    });
    return columns;
}

const GeneratorCall* GeneratorCall::find(pg::Plan& owner, const pg::Call& call,
                                         const pg::Source& source, const pg::SelectList& columns) {
    if (call.is_estimate || !source.whole().scans_function() || source.is_volatile()) {
        return nullptr;
    }
    const PlannedStmt* planned = source.select(columns).generic_plan();
    const CustomScan* scan = planner::as_our_scan(planned->planTree);
    if (scan == nullptr || planned->subplans != NIL || scan->scan.plan.qual != NIL ||
        !is_generator(linitial_node(FuncExpr, scan->custom_exprs))) {
        return nullptr;
    }
    const GeneratorCall* found = nullptr;
    pg::with_blame({source.blame(), nullptr},
                   [&] { found = &pg::make<GeneratorCall>(owner, call, *scan, columns.count()); });
    return found;
}

GeneratorCall::GeneratorCall(pg::Plan& owner, const pg::Call& call, const CustomScan& scan,
                             int read_count)
    : scan_(&scan),
      function_(linitial_node(FuncExpr, scan.custom_exprs)),
      listed_(ExecTypeFromTL(scan.custom_scan_tlist)) {
    for (int i = 0; i < list_length(function_->args); ++i) {
        if (auto* argument = argument_of(function_, i);
            shapes_plan(function_, i) && !IsA(argument, Const)) {
            lfirst(list_nth_cell(function_->args, i)) = evaluate_expr(
                reinterpret_cast<Expr*>(argument), exprType(argument), -1, exprCollation(argument));
        }
    }
    fmgr_info(function_->funcid, &lookup_);
    fmgr_info_set_expr(reinterpret_cast<Node*>(function_), &lookup_);

    unread_ = bms_add_range(nullptr, 0, listed_->natts - 1);
    for (int i = 0; i < read_count; ++i) {
        for (const Var* column : columns_in(expression(i))) {
            unread_ = bms_del_member(unread_, column->varattno - 1);
        }
    }
    plan_ = &pg::make<generator::Plan>(begin(call, call.memory));
    owner.adopt(*plan_);
    offers_ = plan_->definition.offers();
}

const pg::Offer& GeneratorCall::offer(const Var& listed) const {
    return *offers_.find(NameStr(TupleDescAttr(listed_, listed.varattno - 1)->attname));
}

int GeneratorCall::stored_column(const Var& listed) const {
    const pg::Offer& given = offer(listed);
    if (plan_->columns.casts(listed.varattno - 1)) {
        return -1;
    }
    return given.computed == generator::kNodeIdColumn ? plan_->node_id
           : given.computed == generator::kParentIdColumn
               ? plan_->parent_id
               : plan_->columns.stored(listed.varattno - 1);
}

const pg::Call& GeneratorCall::begin(const pg::Call& call, pg::Memory& memory) const {
    check_stack_depth();
    pg::check_execute(function_->funcid);
    const int count = list_length(function_->args);
    auto* info = static_cast<FunctionCallInfo>(palloc(SizeForFunctionCallInfo(count)));
    InitFunctionCallInfoData(*info, const_cast<FmgrInfo*>(&lookup_), count, function_->inputcollid,
                             nullptr, nullptr);
    ExprContext* context = nullptr;
    for (int i = 0; i < count; ++i) {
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
        value.value = ExecEvalExpr(ExecInitExpr(reinterpret_cast<Expr*>(argument), nullptr),
                                   context, &value.isnull);
    }
    const NullableDatum params = info->args[generator::kParams];
    return pg::make<pg::Call>(pg::Call{pg::Arguments(info),
                                       params.isnull ? pg::Params() : pg::Params(params.value),
                                       memory, listed_, unread_, call.is_repeated, call.read_log});
}

}  // namespace hierarchy::navigator
