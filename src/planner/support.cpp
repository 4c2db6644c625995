// hierarchy_support(): tells the planner which tables a call will read, whether it bears a parallel
// plan, and how many rows it will return.
#include "named/text.h"
#include "pg/attempt.h"
#include "pg/call.h"
#include "planner/locks.h"
#include "planner/parallel.h"
#include "planner/row_sources.h"
#include "planner/with_names.h"
#include "sql/statement.h"

extern "C" {
#include "access/xact.h"
#include "nodes/supportnodes.h"
#include "utils/resowner.h"
}

namespace hierarchy::planner {
namespace {

// Nothing is returned where the planner cannot know the source or a fragment.
std::optional<double> estimate(const pg::SetFunction& function, PlannerInfo* root,
                               FuncExpr* expression) {
    const std::optional<pg::Call> call =
        pg::planned_call(function, expression,
                         [&](Node* argument) { return estimate_expression_value(root, argument); });
    return call.has_value() ? std::optional(function.estimate(*call)) : std::nullopt;
}

std::optional<double> try_estimate(const pg::SetFunction& function, PlannerInfo* root,
                                   FuncExpr* expression) {
    MemoryContext context = pg::make_call_context(CurrentMemoryContext);
    auto* relations = static_cast<List**>(MemoryContextAllocZero(context, sizeof(List*)));
    double rows = -1;
    // An estimate may inline a function, and would note that in memory that is about to be freed.
    List* dependencies = std::exchange(root->glob->invalItems, NIL);
    pg::in_context(context, [&] {
        pg::attempt_while_planning([&] {
            pg::collect_estimated_relations(
                relations, [&] { rows = estimate(function, root, expression).value_or(-1); });
        });
    });
    root->glob->invalItems = dependencies;
    // A kept plan is made again when one of these changes, as by ANALYZE.
    lock_with_plan(root, *relations);
    MemoryContextDelete(context);
    return rows < 0 ? std::nullopt : std::optional<double>(rows);
}

void prepare_for(PlannerInfo* root, FuncExpr* call) {
    // Once the planner has made its arrays, it only simplifies what it has simplified before.
    if (root == nullptr || root->parse == nullptr || root->simple_rte_array != nullptr) {
        return;
    }
    const Signature signature(call->funcid);
    check_with_names(root, call);
    if (!IsInParallelMode()) {
        named::Text::lock_views(static_cast<Node*>(linitial(call->args)));
        lock_row_source(root, call);
        lock_sources(root, call, signature);
    }
    limit_parallelism(root, call, signature);
}

Node* answer(Node* request) {
    if (IsA(request, SupportRequestSimplify)) {
        const auto* question = castNode(SupportRequestSimplify, request);
        const List* arguments = question->fcall->args;
        for (int i = 0; i < list_length(arguments); ++i) {
            pg::Params::note_row_shapes(static_cast<Node*>(list_nth(arguments, i)));
        }
        prepare_for(question->root, question->fcall);
    }
    if (!IsA(request, SupportRequestRows) || IsInParallelMode()) {
        return nullptr;
    }
    auto* question = castNode(SupportRequestRows, request);
    if (question->root == nullptr || question->node == nullptr || !IsA(question->node, FuncExpr)) {
        return nullptr;
    }
    // A call in a subquery that was pulled up has been simplified apart from the query around it.
    check_with_names(question->root, castNode(FuncExpr, question->node));
    const pg::SetFunction* function = pg::Registration::find(question->funcid);
    if (function == nullptr || function->estimate == nullptr) {
        return nullptr;
    }
    const auto rows = try_estimate(*function, question->root, castNode(FuncExpr, question->node));
    question->rows = rows.value_or(0);
    return rows.has_value() ? request : nullptr;
}

}  // namespace
}  // namespace hierarchy::planner

HIERARCHY_FUNCTION(hierarchy_support) {
    PG_RETURN_POINTER(hierarchy::planner::answer(reinterpret_cast<Node*>(PG_GETARG_POINTER(0))));
}
