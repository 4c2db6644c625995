// What is done for each call of ours while its statement is analysed, planned and started. Unless
// a comment says otherwise, the planner has just simplified the call's arguments.
#pragma once

#include "pg/call.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace hierarchy::planner {

// The call's arguments. It must be a call of a function of ours that reads a source.
pg::Signature signature_of(const FuncExpr* call);

bool is_hierarchy_query(Oid function);

// The call with its text arguments evaluated now. Nothing if the parameters' types are unknown.
std::optional<pg::Call> evaluated_call(FuncExpr* expression);

// Has calls share a plan whose sources differ only in the values that hierarchy_query() was given.
void install_value_lifting();

// Has NULL::some_table mean the table that has the name once the statement holds its lock.
void install_row_source_locks();

// Locks the table if the call is a row form. Raises 40001 if the wait has outdated the statement.
void lock_row_source(const PlannerInfo* root, const FuncExpr* call);

// Makes the statement lock the tables that the call will read, as it does those that it names.
void lock_sources(PlannerInfo* root, FuncExpr* call);

// Locks the relations now and before each use of the plan, which a change to one makes out of date.
void lock_with_plan(PlannerInfo* root, const List* relations);

// Keeps the statement out of parallel mode, unless all that the call will run is known to bear it.
void limit_parallelism(PlannerInfo* root, FuncExpr* call);

// Whether the scan of a call in FROM may be below a Gather. The planner is making its paths.
bool may_run_in_workers(PlannerInfo* root, const RelOptInfo* relation, const FuncExpr* call);

// Has each query heed limit_parallelism(), and keep its calls' tables open while it runs.
void install_query_start();

// Has each run of the statement made known as a pg::QueryRun, if the call needs that.
void ask_for_runs(PlannerInfo* root, const FuncExpr* call);
void install_query_runs();

// An argument cannot see the statement's WITH queries. This warns if a constant one names such a
// query and so reads a table instead, and raises if there is no table.
void check_with_names(PlannerInfo* root, const FuncExpr* call);

// Notes on a statement that is being planned, which stay with its plan. They are kept among the
// plan's dependencies, under numbers that no catalog cache has.
enum class Note : std::int16_t {
    kSerial = -7301,           // the plan must not enter parallel mode
    kWarned = -7302,           // of the text at a location
    kRemembers = -7303,        // it has a call that needs to know its runs
    kChangesSettings = -7304,  // it may do so between two rows
};

inline bool has_note(const List* dependencies, Note note, uint32 value = 0) {
    for (const auto* item : items_of<PlanInvalItem>(dependencies)) {
        if (item->cacheId == static_cast<int>(note) && item->hashValue == value) {
            return true;
        }
    }
    return false;
}

inline void add_note(PlannerGlobal* statement, Note note, uint32 value = 0) {
    PlanInvalItem* item = makeNode(PlanInvalItem);
    item->cacheId = static_cast<int>(note);
    item->hashValue = value;
    statement->invalItems = lappend(statement->invalItems, item);
}

}  // namespace hierarchy::planner
