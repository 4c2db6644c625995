// A table that was truncated or rewritten looks empty to any earlier snapshot. The server therefore
// locks a statement's tables first, and takes its snapshot after the wait. It does not know of the
// tables that our calls read, so they are added to the plan's range table, where nothing refers to
// them and they need no privilege. The server also refuses to truncate or alter a table that a
// query of the same transaction has open, so they are opened when the query starts.
#include "planner/preparation.h"

#include "graph/definition.h"
#include "links/table_rows.h"
#include "pg/attempt.h"
#include "sql/plan_cache.h"
#include "sql/plan_survey.h"

extern "C" {
#include "access/parallel.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "optimizer/pathnode.h"
#include "storage/lmgr.h"
}

namespace hierarchy::planner {
namespace {

ExecutorStart_hook_type previous_start = nullptr;

struct Sources : sql::CallPlan {
    explicit Sources(const pg::Call& call) {
        for (const pg::Argument& argument : call.arguments.signature()) {
            if (const char* text = argument.kind == pg::Argument::Kind::kSource
                                       ? links::source_text(call.arguments, argument)
                                       : nullptr) {
                const sql::Statement& whole = open_source(call, "source", text).whole();
                relations = list_concat_unique_oid(relations, whole.relations());
            }
        }
    }

    List* relations = NIL;
};

// The nodes of a graph may be a table that no argument names.
struct NodeSource : sql::CallPlan {
    explicit NodeSource(const pg::Call& call) {
        if (const sql::Source* nodes = graph::Definition(*this, call).node_source) {
            relations = nodes->whole().relations();
        }
    }

    const List* relations = NIL;
};

bool is_graph_call(const FuncExpr* call) {
    return signature_of(call).data() == pg::signature::kGraph.data();
}

// Whether the source can be evaluated now: a typed function names its own as concat(regclass).
// hierarchy_query() locks its source itself, and an estimate locks what its fragments read.
bool is_known(Node* source, Oid caller) {
    const pg::Function* function = pg::Registration::find(caller);
    const bool is_estimated = function != nullptr && function->estimate != nullptr;
    return !contain_volatile_functions(source) && !pg::any_node(source, [&](Node* node) {
        if (!IsA(node, FuncExpr)) {
            return !IsA(node, Const) && !IsA(node, List) && !IsA(node, CoerceViaIO) &&
                   !IsA(node, RowExpr);
        }
        const Oid called = castNode(FuncExpr, node)->funcid;
        return called >= FirstNormalObjectId && (is_estimated || !is_hierarchy_query(called));
    });
}

// The call with NULL for every argument but its known sources and `params`, so that all calls on
// one source share a plan. A graph's keys stay too, as they lead to its nodes. Null if no source is
// known yet.
FuncExpr* reduced(const FuncExpr* call) {
    const pg::Signature signature = signature_of(call);
    auto* copy = &make<FuncExpr>(*call);
    copy->args = NIL;
    bool has_source = false;
    for (int i = 0; i < list_length(call->args); ++i) {
        auto* argument = static_cast<Node*>(list_nth(call->args, i));
        const pg::Argument::Kind kind = signature[i].kind;
        const bool is_source =
            kind == pg::Argument::Kind::kSource && is_known(argument, call->funcid);
        has_source = has_source || is_source;
        const bool is_graph_key = is_graph_call(call) && IsA(argument, Const) &&
                                  signature[i].shapes == pg::Argument::Shapes::kColumns;
        copy->args = is_source || is_graph_key || kind == pg::Argument::Kind::kParams
                         ? lappend(copy->args, argument)
                         : lappend(copy->args, makeNullConst(exprType(argument), -1, InvalidOid));
    }
    return has_source ? copy : nullptr;
}

const List* relations_read(FuncExpr* expression) {
    const List* relations = NIL;
    pg::attempt_while_planning([&] {
        if (const auto call = evaluated_call(expression)) {
            relations = sql::plan_for<Sources>(*call).relations;
            if (is_graph_call(expression) && call->arguments.is_null("nodes")) {
                relations = list_concat_copy(relations, sql::plan_for<NodeSource>(*call).relations);
            }
        }
    });
    return relations;
}

// The query's own entry for a table does not count, since it does not say that a call reads it.
bool is_listed(const Query* query, Oid relation) {
    for (const auto* entry : items_of<RangeTblEntry>(query->rtable)) {
        if (entry->relid == relation && sql::is_only_locked(*entry)) {
            return true;
        }
    }
    return false;
}

// A plan also depends on whatever a regclass constant names, such as an index.
bool is_readable(char kind) {
    return kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_VIEW ||
           kind == RELKIND_MATVIEW || kind == RELKIND_FOREIGN_TABLE;
}

// Whether a temporary table has taken the name of a table that a call was planned to read. That
// outdates no plan, but a call looks its names up when it runs, and no worker can read such a
// table.
bool has_hidden_source(const PlannedStmt& plan) {
    Oid schema = InvalidOid;
    Oid toast_schema = InvalidOid;
    GetTempNamespaceState(&schema, &toast_schema);
    for (const auto* entry : items_of<RangeTblEntry>(OidIsValid(schema) ? plan.rtable : NIL)) {
        const char* name = sql::is_only_locked(*entry) ? get_rel_name(entry->relid) : nullptr;
        const Oid namesake = name == nullptr ? InvalidOid : get_relname_relid(name, schema);
        if (OidIsValid(namesake) && namesake != entry->relid) {
            return true;
        }
    }
    return false;
}

void start_query(QueryDesc* query, int flags) {
    PlannedStmt* plan = query->plannedstmt;
    if (plan->parallelModeNeeded &&
        (has_note(plan->invalItems, Note::kSerial) || has_hidden_source(*plan))) {
        // In a copy, since a kept plan may have workers again at its next run.
        pg::in_context(GetMemoryChunkContext(query), [&] { plan = &make<PlannedStmt>(*plan); });
        plan->parallelModeNeeded = false;
        query->plannedstmt = plan;
    }
    (previous_start != nullptr ? previous_start : standard_ExecutorStart)(query, flags);
    if (IsParallelWorker()) {
        return;
    }
    pg::in_context(query->estate->es_query_cxt, [&] {
        List* relations = NIL;
        for (const auto* entry : items_of<RangeTblEntry>(plan->rtable)) {
            if (sql::is_only_locked(*entry)) {
                relations = lappend_oid(relations, entry->relid);
            }
        }
        pg::InUse in_use;
        in_use.add_relations(relations);
        List** opened = nullptr;
        in_use.keep_open(query->estate, opened);
    });
}

}  // namespace

void install_query_start() {
    previous_start = std::exchange(ExecutorStart_hook, start_query);
}

void lock_with_plan(PlannerInfo* root, const List* relations) {
    for (int i = 0; root->parse != nullptr && i < list_length(relations); ++i) {
        const Oid relation = list_nth_oid(relations, i);
        if (is_listed(root->parse, relation) || !is_readable(get_rel_relkind(relation))) {
            continue;
        }
        LockRelationOid(relation, AccessShareLock);
        const char kind = get_rel_relkind(relation);
        if (kind == '\0') {
            continue;  // It has been dropped.
        }
        RangeTblEntry* entry = makeNode(RangeTblEntry);
        entry->rtekind = RTE_RELATION;
        entry->relid = relation;
        entry->relkind = kind;
        entry->rellockmode = AccessShareLock;
        entry->eref = makeAlias(sql::kOnlyLockedAlias, NIL);
        root->parse->rtable = lappend(root->parse->rtable, entry);
        if (root->simple_rte_array != nullptr) {
            expand_planner_arrays(root, 1);
            root->simple_rte_array[list_length(root->parse->rtable)] = entry;
        }
    }
}

void lock_sources(PlannerInfo* root, FuncExpr* call) {
    FuncExpr* expression = reduced(call);
    if (expression == nullptr) {
        return;
    }

    // What a source reads may have changed while a lock was awaited.
    constexpr int kMostRounds = 3;
    for (int round = 0; round < kMostRounds; ++round) {
        const std::uint64_t generation = sql::catalog_generation();
        MemoryContext context = pg::make_call_context(CurrentMemoryContext);
        const List* relations = NIL;
        pg::in_context(context, [&] { relations = relations_read(expression); });
        lock_with_plan(root, relations);
        MemoryContextDelete(context);
        if (generation == sql::catalog_generation()) {
            return;
        }
    }
}

}  // namespace hierarchy::planner
