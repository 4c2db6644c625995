#include "sql/recursion.h"

#include "pg/versions.h"

namespace hierarchy::sql {
namespace {

// A function in a policy may guard itself against recursion, so one repetition proves nothing.
constexpr int kMostRepetitions = 8;

bool calls_users_function(List* conditions) {
    return pg::any_node(as_node(conditions), [](Node* node) {
        return IsA(node, FuncExpr) && castNode(FuncExpr, node)->funcid >= FirstNormalObjectId;
    });
}

// The first table whose policy calls a function that is not built in, if there is one.
Oid table_with_calling_policy(List* queries) {
    Oid table = InvalidOid;
    pg::any_node(as_node(queries), [&](Node* node) {
        const List* entries = IsA(node, Query) ? castNode(Query, node)->rtable : NIL;
        for (int i = 0; i < list_length(entries) && !OidIsValid(table); ++i) {
            const auto* entry = list_nth_node(RangeTblEntry, entries, i);
            table = calls_users_function(entry->securityQuals) ? entry->relid : InvalidOid;
        }
        return OidIsValid(table);
    });
    return table;
}

// The error context stack serves as the list of the statements that are being planned or run, since
// the server keeps it right through errors.
struct Running {
    void operator()() const {}

    const CachedPlanSource* plan;
};

void refuse_recursive_policy(const CachedPlanSource& plan) {
    int repetitions = 0;
    ErrorContextCallback* outermost = nullptr;
    for (ErrorContextCallback* frame = error_context_stack; frame != nullptr;
         frame = frame->previous) {
        if (frame->callback == call_report<Running> &&
            same_text(static_cast<Running*>(frame->arg)->plan->query_string, plan.query_string)) {
            ++repetitions;
            outermost = frame;
        }
    }
    const Oid table =
        repetitions < kMostRepetitions ? InvalidOid : table_with_calling_policy(plan.query_list);
    if (OidIsValid(table)) {
        error_context_stack = outermost;  // The frames above it only repeat themselves.
        ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                errmsg("infinite recursion detected in policy for relation \"%s\"",
                       get_rel_name(table)),
                errdetail("The policy calls a hierarchy function that reads the same table, to "
                          "which the policy applies again."),
                errhint("Put the call in a SECURITY DEFINER function of the table's owner, and "
                        "call that in the policy."));
    }
}

}  // namespace

void watch_recursion(const CachedPlanSource& plan, FunctionRef<void()> body) {
    if (plan.dependsOnRLS) {
        refuse_recursive_policy(plan);
    }
    with_error_context(Running{&plan}, body);
}

}  // namespace hierarchy::sql
