// Marks where each run of a query begins and ends, for the queries that call hierarchy_contains()
// or walk down a table.
#include "planner/preparation.h"

#include "pg/query_run.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::planner {
namespace {

ExecutorRun_hook_type previous_run = nullptr;

// A query that writes may fire triggers.
bool may_change_settings(Query* query) {
    return pg::any_node(as_node(query), [](Node* node) {
        if (IsA(node, Query)) {
            return castNode(Query, node)->commandType != CMD_SELECT;
        }
        const auto may_set = [](Oid function, void* /*context*/) {
            return function == F_SET_CONFIG || (function >= FirstNormalObjectId &&
                                                func_volatile(function) == PROVOLATILE_VOLATILE);
        };
        return check_functions_in_node(node, may_set, nullptr);
    });
}

// The rest of the arguments differ between releases.
template <typename... Rest>
void run_query(QueryDesc* query, ScanDirection direction, uint64 count, Rest... rest) {
    const ExecutorRun_hook_type run = previous_run != nullptr ? previous_run : standard_ExecutorRun;
    const List* notes = query->plannedstmt->invalItems;
    if (!has_note(notes, Note::kRemembers)) {
        run(query, direction, count, rest...);
        return;
    }
    pg::QueryRun own{query->estate->es_query_cxt, has_note(notes, Note::kChangesSettings),
                     count == 0 && !query->already_executed};
    pg::QueryRun* outer = std::exchange(pg::QueryRun::innermost, &own);
    PG_TRY();
    { run(query, direction, count, rest...); }
    PG_FINALLY();
    { pg::QueryRun::innermost = outer; }
    PG_END_TRY();
    if (own.context != nullptr) {
        MemoryContextDelete(own.context);
    }
}

}  // namespace

void install_query_runs() {
    previous_run = ExecutorRun_hook;
    ExecutorRun_hook = run_query;
}

// Each part of the statement is by now either in a query above this one, or planned already.
void ask_for_runs(PlannerInfo* root, const FuncExpr* call) {
    const pg::Argument* signature = signature_of(call).data();
    if (signature != pg::signature::kContains.data() &&
        signature != pg::signature::kWalkDown.data()) {
        return;
    }
    PlannerGlobal* statement = root->glob;
    bool changes_settings = false;
    for (const PlannerInfo* level = root; level != nullptr; level = level->parent_root) {
        changes_settings = changes_settings || may_change_settings(level->parse);
    }
    for (const auto* planned : items_of<PlannerInfo>(statement->subroots)) {
        changes_settings =
            changes_settings || (planned != nullptr && may_change_settings(planned->parse));
    }
    add_note(statement, Note::kRemembers);
    if (changes_settings) {
        add_note(statement, Note::kChangesSettings);
    }
}

}  // namespace hierarchy::planner
