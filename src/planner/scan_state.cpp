// The executor's side of the custom scan. It evaluates the arguments, opens the function's cursor
// and returns its rows one by one. It must behave as a function scan would when it is rescanned,
// moved backwards, or rechecked after a concurrent update.
#include "pg/call.h"
#include "pg/query_run.h"
#include "planner/pushed_conditions.h"
#include "planner/scan.h"

extern "C" {
#include "commands/explain.h"
#include "pgstat.h"
#include "utils/ruleutils.h"
}

namespace hierarchy::planner {
namespace {

struct Scan {
    CustomScanState base;
    const pg::Function* function;
    FunctionCallInfo info;
    List* arguments;
    Bitmapset* unread;
    const PushedConditions* pushed;  // null if there are none

    // The executor's parameters that the arguments depend on; with a subplan, any may matter.
    Bitmapset* parameters;
    bool has_subplan;

    // The call's columns. In a query that writes or locks rows, the scan has the whole row too.
    TupleDesc result;
    bool has_row_copy;
    MemoryContext call_context;
    const pg::Call* call;
    pg::Cursor* cursor;

    // A cursor that may move backwards keeps the rows that it has been given.
    TupleTableSlot* stored_row;
    Tuplestorestate* stored;
    bool has_stored_all;

    // Kept only while the query is being analyzed.
    pg::ReadLog* read_log;
    std::uint64_t peak_memory;
    const char* pushed_text;
};

Scan& scan_of(CustomScanState* state) {
    return *reinterpret_cast<Scan*>(state);
}

void describe_rows(Scan& scan, const CustomScan* plan, EState* executor, int flags) {
    TupleDesc columns = scan.base.ss.ss_ScanTupleSlot->tts_tupleDescriptor;
    scan.result = columns;
    scan.has_row_copy = llast_node(TargetEntry, plan->custom_scan_tlist)->resjunk;
    if (scan.has_row_copy) {
        scan.result = BlessTupleDesc(ExecCleanTypeFromTL(plan->custom_scan_tlist));
    }
    if ((flags & EXEC_FLAG_BACKWARD) != 0) {
        scan.stored_row = ExecInitExtraTupleSlot(executor, scan.result, &TTSOpsMinimalTuple);
    }
}

// Runs `body` as a part of the function, for track_functions.
template <typename Body>
void track(Scan& scan, bool counts_as_call, Body body) {
    if (pgstat_track_functions <= scan.info->flinfo->fn_stats) {
        body();
        return;
    }
    PgStat_FunctionCallUsage usage;
    pgstat_init_function_usage(scan.info, &usage);
    body();
    pgstat_end_function_usage(&usage, counts_as_call);
}

void begin(CustomScanState* state, EState* executor, int flags) {
    Scan& scan = scan_of(state);
    const auto* plan = castNode(CustomScan, state->ss.ps.plan);
    auto* call = linitial_node(FuncExpr, plan->custom_exprs);
    pg::check_execute(call->funcid);
    scan.function = pg::Registration::find(call->funcid);
    if (scan.function == nullptr) {
        elog(ERROR, "function %u has changed since the query was planned", call->funcid);
    }

    scan.info = make_call_info(call);
    scan.arguments = ExecInitExprList(call->args, &state->ss.ps);
    if (list_length(plan->custom_exprs) > 1) {
        scan.pushed = &make<PushedConditions>(list_copy_tail(plan->custom_exprs, 1), &state->ss.ps);
    }

    for (int i = 0; i < list_length(plan->custom_private); ++i) {
        scan.unread = bms_add_member(scan.unread, list_nth_int(plan->custom_private, i));
    }
    scan.has_subplan = pg::any_node(as_node(call->args), [&](Node* node) {
        if (IsA(node, Param) && castNode(Param, node)->paramkind == PARAM_EXEC) {
            scan.parameters = bms_add_member(scan.parameters, castNode(Param, node)->paramid);
        }
        return IsA(node, SubPlan);
    });
    describe_rows(scan, plan, executor, flags);
    scan.read_log = executor->es_instrument != 0 ? &make<pg::ReadLog>() : nullptr;
    scan.call_context = pg::make_call_context(CurrentMemoryContext);
}

// The values are in the scan's memory for one row.
bool make_row(Scan& scan, TupleTableSlot* row) {
    bool has_row = false;
    ExprContext* context = scan.base.ss.ps.ps_ExprContext;
    pg::in_context(context->ecxt_per_tuple_memory, [&] {
        track(scan, false, [&] { has_row = scan.cursor->next(row->tts_values, row->tts_isnull); });
    });
    return has_row;
}

void push_conditions(Scan& scan, pg::Call& call) {
    const char* text = scan.pushed == nullptr ? nullptr : scan.pushed->push_into(call);
    if (text != nullptr && scan.read_log != nullptr && scan.pushed_text == nullptr) {
        scan.pushed_text = MemoryContextStrdup(GetMemoryChunkContext(&scan), text);
    }
}

void open(Scan& scan) {
    pg::in_context(scan.call_context, [&] {
        for (int i = 0; i < scan.info->nargs; ++i) {
            NullableDatum& argument = scan.info->args[i];
            argument.value = ExecEvalExpr(list_nth_node(ExprState, scan.arguments, i),
                                          scan.base.ss.ps.ps_ExprContext, &argument.isnull);
        }
        auto& call = make<pg::Call>(
            pg::begin_call(scan.info, scan.function->signature, scan.result, scan.unread));
        call.read_log = scan.read_log;
        scan.call = &call;
        track(scan, true, [&] {
            push_conditions(scan, call);
            scan.cursor = &pg::open_cursor(*scan.function, scan.info, call, scan.base.ss.ps.state);
        });
    });
    if (scan.stored_row != nullptr) {
        pg::in_context(GetMemoryChunkContext(&scan),
                       [&] { scan.stored = tuplestore_begin_heap(true, false, work_mem); });
        scan.has_stored_all = false;
    }
}

bool fetch(Scan& scan, TupleTableSlot* row) {
    if (scan.cursor == nullptr) {
        open(scan);
    }
    if (scan.stored == nullptr) {
        return make_row(scan, row);
    }
    const bool is_forward = ScanDirectionIsForward(scan.base.ss.ps.state->es_direction);
    if (!is_forward && tuplestore_ateof(scan.stored) && !scan.has_stored_all) {
        tuplestore_advance(scan.stored, false);  // The cursor is on the last row, and not past it.
    }
    if (!tuplestore_gettupleslot(scan.stored, is_forward, false, scan.stored_row)) {
        if (!is_forward || scan.has_stored_all) {
            return false;
        }
        scan.has_stored_all = !make_row(scan, row);
        if (!scan.has_stored_all) {
            tuplestore_putvalues(scan.stored, scan.result, row->tts_values, row->tts_isnull);
        }
        return !scan.has_stored_all;
    }
    slot_getallattrs(scan.stored_row);
    std::copy_n(scan.stored_row->tts_values, scan.result->natts, row->tts_values);
    std::copy_n(scan.stored_row->tts_isnull, scan.result->natts, row->tts_isnull);
    return true;
}

// After a concurrent update the server runs the query again for one row, and each scan must give
// the row that it gave then.
bool fetch_with_copy(Scan& scan, TupleTableSlot* row) {
    PlanState& node = scan.base.ss.ps;
    EPQState* recheck = node.state->es_epq_active;
    const int entry = bms_singleton_member(castNode(CustomScan, node.plan)->custom_relids);
    if (recheck != nullptr && recheck->relsubs_rowmark[entry - 1] != nullptr) {
        if (std::exchange(recheck->relsubs_done[entry - 1], true) ||
            !EvalPlanQualFetchRowMark(recheck, entry, row)) {
            return false;
        }
        ExecClearTuple(row);  // which leaves the values
    } else if (!fetch(scan, row)) {
        return false;
    }
    pg::in_context(node.ps_ExprContext->ecxt_per_tuple_memory, [&] {
        row->tts_values[scan.result->natts] =
            HeapTupleGetDatum(heap_form_tuple(scan.result, row->tts_values, row->tts_isnull));
    });
    row->tts_isnull[scan.result->natts] = false;
    return true;
}

// Not ExecScan(), which under a recheck after a concurrent update would take this for a join.
TupleTableSlot* next(CustomScanState* state) {
    Scan& scan = scan_of(state);
    PlanState& node = state->ss.ps;
    TupleTableSlot* row = state->ss.ss_ScanTupleSlot;
    ExprContext* context = node.ps_ExprContext;
    for (;;) {
        CHECK_FOR_INTERRUPTS();
        ExecClearTuple(row);
        ResetExprContext(context);
        if (!(scan.has_row_copy ? fetch_with_copy(scan, row) : fetch(scan, row))) {
            return nullptr;
        }
        context->ecxt_scantuple = ExecStoreVirtualTuple(row);
        if (ExecQual(node.qual, context)) {
            return node.ps_ProjInfo != nullptr ? ExecProject(node.ps_ProjInfo) : row;
        }
        InstrCountFiltered1(state, 1);
    }
}

void note_peak_memory(Scan& scan) {
    if (scan.read_log != nullptr && scan.cursor != nullptr) {
        scan.peak_memory = std::max(scan.peak_memory, scan.call->memory.peak());
    }
}

void close(Scan& scan) {
    note_peak_memory(scan);
    ExecClearTuple(scan.base.ss.ss_ScanTupleSlot);
    if (scan.stored != nullptr) {
        ExecClearTuple(scan.stored_row);
        tuplestore_end(std::exchange(scan.stored, nullptr));
    }
    if (scan.cursor != nullptr) {
        std::exchange(scan.cursor, nullptr)->close();
    }
    MemoryContextReset(scan.call_context);
}

// A walk down holds statements open between rows. If they ended only with the query, hooks such as
// that of pg_stat_statements would take them for the client's own. The walk can go on without them,
// as it must for a WITH query that writes and has not been read to its end. A cursor keeps them:
// pgaudit fails a FETCH that ends a statement which began before it.
void shut_down(CustomScanState* state) {
    const Scan& scan = scan_of(state);
    const pg::QueryRun* run = pg::QueryRun::innermost;
    const bool is_whole_run =
        run != nullptr && run->query_context == state->ss.ps.state->es_query_cxt && run->is_whole;
    if (is_whole_run && scan.cursor != nullptr &&
        scan.function->signature.data() == pg::signature::kWalkDown.data()) {
        scan.cursor->close();
    }
}

void end(CustomScanState* state) {
    close(scan_of(state));
}

void rescan(CustomScanState* state) {
    Scan& scan = scan_of(state);
    ExecScanReScan(&state->ss);
    const Bitmapset* changed = state->ss.ps.chgParam;
    if (changed != nullptr && (scan.has_subplan || bms_overlap(changed, scan.parameters))) {
        close(scan);
    } else if (scan.stored != nullptr) {
        ExecClearTuple(scan.stored_row);
        tuplestore_rescan(scan.stored);
    } else if (scan.cursor != nullptr) {
        scan.cursor->rewind();
    }
}

void explain(CustomScanState* state, List* ancestors, ExplainState* output) {
    Scan& scan = scan_of(state);
    const FmgrInfo* function = scan.info->flinfo;
    ExplainPropertyText("Function", get_func_name(function->fn_oid), output);
    if (output->verbose) {
        List* context = set_deparse_context_plan(output->deparse_cxt, state->ss.ps.plan, ancestors);
        ExplainPropertyText("Function Call",
                            deparse_expression(function->fn_expr, context, true, false), output);
    }
    if (scan.pushed_text != nullptr) {
        ExplainPropertyText("Pushed Condition", scan.pushed_text, output);
    }
    note_peak_memory(scan);
    if (output->analyze && scan.peak_memory > 0) {
        explain_calls(*scan.read_log, scan.peak_memory, output);
    }
}

constexpr CustomExecMethods make_methods() {
    CustomExecMethods methods{};
    methods.CustomName = "Hierarchy";
    methods.BeginCustomScan = begin;
    methods.ExecCustomScan = next;
    methods.ShutdownCustomScan = shut_down;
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
    return as_node(scan);
}

}  // namespace hierarchy::planner
