#include "pg/call.h"
#include "planner/scan.h"

extern "C" {
#include "access/relation.h"
#include "commands/explain.h"
#include "utils/ruleutils.h"
}

namespace hierarchy::planner {
namespace {

struct Scan {
    CustomScanState base;
    const pg::SetFunction* function;
    FunctionCallInfo info;
    List* arguments;
    Bitmapset* unread;

    // The executor's parameters that the arguments depend on; with a subplan, any may matter.
    Bitmapset* parameters;
    bool has_subplan;

    List* row_types;  // open relations
    MemoryContext call_context;
    pg::Cursor* cursor;
};

Scan& scan_of(CustomScanState* state) {
    return *reinterpret_cast<Scan*>(state);
}

// The server alters no relation that is in use. A cursor's own transaction could otherwise change a
// row type between two fetches, and the rest of the rows would be misread.
List* open_row_types(TupleDesc columns) {
    List* relations = NIL;
    for (int i = 0; i < columns->natts; ++i) {
        const Oid type = getBaseType(TupleDescAttr(columns, i)->atttypid);
        const Oid element = get_element_type(type);
        const Oid relation = get_typ_typrelid(OidIsValid(element) ? getBaseType(element) : type);
        if (OidIsValid(relation)) {
            relations = lappend(relations, relation_open(relation, AccessShareLock));
        }
    }
    return relations;
}

void begin(CustomScanState* state, EState* /*executor*/, int /*flags*/) {
    Scan& scan = scan_of(state);
    const auto* plan = castNode(CustomScan, state->ss.ps.plan);
    auto* call = linitial_node(FuncExpr, plan->custom_exprs);
    pg::check_execute(call->funcid);
    scan.function = pg::Registration::find(call->funcid);
    if (scan.function == nullptr) {
        elog(ERROR, "function %u has changed since the query was planned", call->funcid);
    }

    auto& lookup = pg::make<FmgrInfo>();
    fmgr_info(call->funcid, &lookup);
    fmgr_info_set_expr(reinterpret_cast<Node*>(call), &lookup);
    const int count = list_length(call->args);
    scan.info = static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(count)));
    InitFunctionCallInfoData(*scan.info, &lookup, count, call->inputcollid, nullptr, nullptr);
    scan.arguments = ExecInitExprList(call->args, &state->ss.ps);

    for (int i = 0; i < list_length(plan->custom_private); ++i) {
        scan.unread = bms_add_member(scan.unread, list_nth_int(plan->custom_private, i));
    }
    scan.has_subplan = pg::any_node(reinterpret_cast<Node*>(call->args), [&](Node* node) {
        if (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXEC) {
            scan.parameters = bms_add_member(scan.parameters, castNode(Param, node)->paramid);
        }
        return IsA(node, SubPlan);
    });
    scan.row_types = open_row_types(state->ss.ss_ScanTupleSlot->tts_tupleDescriptor);
    scan.call_context = pg::make_call_context(CurrentMemoryContext);
}

void open(Scan& scan) {
    pg::in_context(scan.call_context, [&] {
        for (int i = 0; i < scan.info->nargs; ++i) {
            NullableDatum& argument = scan.info->args[i];
            argument.value = ExecEvalExpr(list_nth_node(ExprState, scan.arguments, i),
                                          scan.base.ss.ps.ps_ExprContext, &argument.isnull);
        }
        scan.cursor = &scan.function->open(pg::make<pg::Call>(
            pg::begin_call(scan.info, scan.function->params_position,
                           scan.base.ss.ss_ScanTupleSlot->tts_tupleDescriptor, scan.unread)));
    });
}

// Not ExecScan(), which under a recheck after a concurrent update would take this for a join.
TupleTableSlot* next(CustomScanState* state) {
    Scan& scan = scan_of(state);
    if (scan.cursor == nullptr) {
        open(scan);
    }
    PlanState& node = state->ss.ps;
    TupleTableSlot* row = state->ss.ss_ScanTupleSlot;
    ExprContext* context = node.ps_ExprContext;
    for (;;) {
        CHECK_FOR_INTERRUPTS();
        ExecClearTuple(row);
        ResetExprContext(context);
        bool has_row = false;
        pg::in_context(context->ecxt_per_tuple_memory,
                       [&] { has_row = scan.cursor->next(row->tts_values, row->tts_isnull); });
        if (!has_row) {
            return nullptr;
        }
        context->ecxt_scantuple = ExecStoreVirtualTuple(row);
        if (ExecQual(node.qual, context)) {
            return node.ps_ProjInfo != nullptr ? ExecProject(node.ps_ProjInfo) : row;
        }
        InstrCountFiltered1(state, 1);
    }
}

void close(Scan& scan) {
    ExecClearTuple(scan.base.ss.ss_ScanTupleSlot);
    scan.cursor = nullptr;
    MemoryContextReset(scan.call_context);
}

void end(CustomScanState* state) {
    Scan& scan = scan_of(state);
    close(scan);
    for (int i = 0; i < list_length(scan.row_types); ++i) {
        relation_close(static_cast<Relation>(list_nth(scan.row_types, i)), NoLock);
    }
}

void rescan(CustomScanState* state) {
    Scan& scan = scan_of(state);
    const Bitmapset* changed = state->ss.ps.chgParam;
    if (changed != nullptr && (scan.has_subplan || bms_overlap(changed, scan.parameters))) {
        close(scan);
    } else if (scan.cursor != nullptr) {
        scan.cursor->rewind();
    }
}

void explain(CustomScanState* state, List* ancestors, ExplainState* output) {
    const FmgrInfo* function = scan_of(state).info->flinfo;
    ExplainPropertyText("Function", get_func_name(function->fn_oid), output);
    if (output->verbose) {
        List* context = set_deparse_context_plan(output->deparse_cxt, state->ss.ps.plan, ancestors);
        ExplainPropertyText("Function Call",
                            deparse_expression(function->fn_expr, context, true, false), output);
    }
}

constexpr CustomExecMethods make_methods() {
    CustomExecMethods methods{};
    methods.CustomName = "Hierarchy";
    methods.BeginCustomScan = begin;
    methods.ExecCustomScan = next;
    methods.EndCustomScan = end;
    methods.ReScanCustomScan = rescan;
    methods.ExplainCustomScan = explain;
    return methods;
}

constexpr CustomExecMethods kMethods = make_methods();

}  // namespace

Node* make_scan_state(CustomScan* /*plan*/) {
    auto* scan = static_cast<Scan*>(palloc0(sizeof(Scan)));
    NodeSetTag(scan, T_CustomScanState);
    scan->base.methods = &kMethods;
    return reinterpret_cast<Node*>(scan);
}

}  // namespace hierarchy::planner
