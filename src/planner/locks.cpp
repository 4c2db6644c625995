// A table that was truncated or rewritten looks empty to any earlier snapshot. The server therefore
// locks a statement's tables first, and takes its snapshot after the wait. It does not know of the
// tables that our calls read, so they are added to the plan's range table, where nothing refers to
// them and they need no privilege. The server also refuses to truncate or alter a table that a
// query of the same transaction has open, so they are opened when the query starts.
#include "planner/locks.h"

#include "generator/table_rows.h"
#include "pg/attempt.h"
#include "sql/plan_cache.h"

extern "C" {
#include "access/parallel.h"
#include "catalog/pg_class.h"
#include "optimizer/pathnode.h"
#include "storage/lmgr.h"
}

namespace hierarchy::planner {
namespace {

constexpr const char* kAlias = "*hierarchy source*";

ExecutorStart_hook_type previous_start = nullptr;

struct Sources : pg::Plan {
    explicit Sources(const pg::Call& call) {
        for (const int position : Signature(call.arguments.function()).sources) {
            const char* text = call.arguments.type(position) == TEXTOID
                                   ? call.arguments.text(position)
                                   : generator::table_of(call.arguments, nullptr);
            if (text != nullptr) {
                const pg::Statement& whole = open_source(call, "source", text).whole();
                relations = list_concat_unique_oid(relations, whole.relations());
            }
        }
    }

    List* relations = NIL;
};

// Whether the source can be evaluated now: a typed function names its own as concat(regclass).
// hierarchy_query() locks its source itself, and an estimate locks what its fragments read.
bool is_known(Node* source, Oid caller) {
    const pg::SetFunction* function = pg::Registration::find(caller);
    const bool is_estimated = function != nullptr && function->estimate != nullptr;
    return !contain_volatile_functions(source) && !pg::any_node(source, [&](Node* node) {
        if (!IsA(node, FuncExpr)) {
            return !IsA(node, Const) && !IsA(node, List) && !IsA(node, CoerceViaIO) &&
                   !IsA(node, RowExpr);
        }
        const Oid called = castNode(FuncExpr, node)->funcid;
        return called >= FirstNormalObjectId &&
               (is_estimated || !is_hierarchy_query(called, caller));
    });
}

// The call with NULL for every argument but its known sources and `params`, so that all calls on
// one source share a plan. Null if no source is known yet.
FuncExpr* reduced(const FuncExpr* call, const Signature& signature) {
    auto* copy = static_cast<FuncExpr*>(palloc(sizeof(FuncExpr)));
    *copy = *call;
    copy->args = NIL;
    bool has_source = false;
    for (int i = 0; i < list_length(call->args); ++i) {
        auto* argument = static_cast<Node*>(list_nth(call->args, i));
        const bool is_source =
            std::ranges::count(signature.sources, i) > 0 && is_known(argument, call->funcid);
        has_source = has_source || is_source;
        copy->args = is_source || i == signature.params
                         ? lappend(copy->args, argument)
                         : lappend(copy->args, makeNullConst(exprType(argument), -1, InvalidOid));
    }
    return has_source ? copy : nullptr;
}

const List* relations_read(FuncExpr* expression, const Signature& signature) {
    const List* relations = NIL;
    pg::attempt_while_planning([&] {
        if (const auto call = evaluated_call(expression, signature)) {
            relations = pg::plan_for<Sources>(*call).relations;
        }
    });
    return relations;
}

bool is_listed(const Query* query, Oid relation) {
    for (int i = 0; i < list_length(query->rtable); ++i) {
        const auto* entry = list_nth_node(RangeTblEntry, query->rtable, i);
        if (entry->rtekind == RTE_RELATION && entry->relid == relation) {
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

void open_sources(QueryDesc* query, int flags) {
    (previous_start != nullptr ? previous_start : standard_ExecutorStart)(query, flags);
    if (IsParallelWorker()) {
        return;
    }
    pg::in_context(query->estate->es_query_cxt, [&] {
        List* relations = NIL;
        const List* entries = query->plannedstmt->rtable;
        for (int i = 0; i < list_length(entries); ++i) {
            if (const auto* entry = list_nth_node(RangeTblEntry, entries, i);
                is_only_locked(*entry)) {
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

void install_source_opening() {
    previous_start = std::exchange(ExecutorStart_hook, open_sources);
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
        entry->eref = makeAlias(kAlias, NIL);
        root->parse->rtable = lappend(root->parse->rtable, entry);
        if (root->simple_rte_array != nullptr) {
            expand_planner_arrays(root, 1);
            root->simple_rte_array[list_length(root->parse->rtable)] = entry;
        }
    }
}

bool is_only_locked(const RangeTblEntry& entry) {
    return !entry.inFromCl && entry.eref != nullptr && entry.eref->colnames == NIL &&
           std::strcmp(entry.eref->aliasname, kAlias) == 0;
}

void lock_sources(PlannerInfo* root, FuncExpr* call, const Signature& signature) {
    FuncExpr* expression = reduced(call, signature);
    if (expression == nullptr) {
        return;
    }

    // What a source reads may have changed while a lock was awaited.
    constexpr int kMostRounds = 3;
    for (int round = 0; round < kMostRounds; ++round) {
        const std::uint64_t generation = pg::catalog_generation();
        MemoryContext context = pg::make_call_context(CurrentMemoryContext);
        const List* relations = NIL;
        pg::in_context(context, [&] { relations = relations_read(expression, signature); });
        lock_with_plan(root, relations);
        MemoryContextDelete(context);
        if (generation == pg::catalog_generation()) {
            return;
        }
    }
}

}  // namespace hierarchy::planner
