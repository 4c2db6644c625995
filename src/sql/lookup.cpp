#include "sql/lookup.h"

#include "pg/blame.h"
#include "sql/recursion.h"

extern "C" {
#include "jit/jit.h"
#include "utils/snapmgr.h"
}

namespace hierarchy::sql {

Lookup::Lookup(const pg::Call& call, const Statement& statement)
    : call_(&call), statement_(&statement), receiver_(statement.columns_) {
    Array<pg::Parameter> placeholders;
    for (const Oid type : statement.options_.extra_types) {
        placeholders.add({type, 0, true});
    }
    CachedPlanSource& source = *statement.plan_source();
    pg::with_blame({statement.options_.blame, nullptr}, [&] {
        watch_recursion(source, [&] {
            plan_ = GetCachedPlan(&source, nullptr, CurrentResourceOwner, nullptr);
            auto* planned = linitial_node(PlannedStmt, plan_->stmt_list);
            planned->jitFlags = PGJIT_NONE;
            query_ = CreateQueryDesc(planned, statement.sql_, GetActiveSnapshot(), InvalidSnapshot,
                                     &receiver_.base, call.params.bind(placeholders), nullptr, 0);
            // As under SPI, the executor's memory is not the call's.
            pg::in_context(call.memory.uncounted_context(), [&] { ExecutorStart(query_, 0); });
        });
    });
    find_slots();
}

void Lookup::find_slots() {
    const EState* executor = query_->estate;
    const int count = list_length(executor->es_plannedstmt->paramExecTypes);
    for (int number = 0; number < count; ++number) {
        const auto* setter =
            static_cast<SubPlanState*>(executor->es_param_exec_vals[number].execPlan);
        const ::Plan* plan = setter == nullptr ? nullptr : setter->planstate->plan;
        if (plan == nullptr || !IsA(plan, Result) || list_length(plan->targetlist) != 1) {
            continue;
        }
        Expr* value = linitial_node(TargetEntry, plan->targetlist)->expr;
        if (IsA(value, Param) && castNode(Param, value)->paramkind == PARAM_EXTERN &&
            castNode(Param, value)->paramid > statement_->own_count_) {
            slots_.add({castNode(Param, value)->paramid - statement_->own_count_ - 1, number});
        }
    }
}

void Lookup::run(std::span<const NullableDatum> key, Receive receive) {
    receiver_.receive = &receive;
    EState* executor = query_->estate;
    PlanState* top = query_->planstate;
    pg::with_blame({statement_->options_.blame, nullptr}, [&] {
        watch_recursion(*statement_->plan_source(), [&] {
            pg::in_context(executor->es_query_cxt, [&] {
                for (const auto [part, number] : slots_) {
                    executor->es_param_exec_vals[number] = {nullptr, key[part].value,
                                                            key[part].isnull};
                    top->chgParam = bms_add_member(top->chgParam, number);
                }
                ExecReScan(top);
            });
            pg::run_executor(query_);
        });
    });
}

void Lookup::close() {
    ExecutorFinish(query_);
    ExecutorEnd(query_);
    FreeQueryDesc(query_);
    ReleaseCachedPlan(plan_, CurrentResourceOwner);
    statement_->note_row_types(*call_);
}

}  // namespace hierarchy::sql
