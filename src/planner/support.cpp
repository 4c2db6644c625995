// hierarchy_support(): tells the planner which tables a call will read, whether it bears a parallel
// plan, and how many rows it will return.
#include "pg/attempt.h"
#include "pg/call.h"
#include "planner/preparation.h"
#include "sql/statement.h"
#include "stored/text.h"

extern "C" {
#include "access/xact.h"
#include "nodes/supportnodes.h"
#include "utils/resowner.h"
}

namespace hierarchy::planner {
namespace {

// Nothing is returned where the planner cannot know the source or a fragment.
std::optional<double> estimate(const pg::Function& function, PlannerInfo* root,
                               FuncExpr* expression) {
    const std::optional<pg::Call> call =
        pg::planned_call(function.signature, expression,
                         [&](Node* argument) { return estimate_expression_value(root, argument); });
    return call.has_value() ? std::optional(function.estimate(*call)) : std::nullopt;
}

std::optional<double> try_estimate(const pg::Function& function, PlannerInfo* root,
                                   FuncExpr* expression) {
    MemoryContext context = pg::make_call_context(CurrentMemoryContext);
    auto* relations = static_cast<List**>(MemoryContextAllocZero(context, sizeof(List*)));
    double rows = -1;
    // An estimate may inline a function, and would note that in memory that is about to be freed.
    List* dependencies = std::exchange(root->glob->invalItems, NIL);
    pg::in_context(context, [&] {
        pg::attempt_while_planning([&] {
            sql::collect_estimated_relations(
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
    if (root == nullptr || root->parse == nullptr || root->simple_rte_array != nullptr ||
        pg::Registration::find(call->funcid) == nullptr) {
        return;
    }

    check_with_names(root, call);
    if (!IsInParallelMode()) {
        stored::Text::lock_views(static_cast<Node*>(linitial(call->args)));
        lock_row_source(root, call);
        lock_sources(root, call);
    }
    limit_parallelism(root, call);
    ask_for_runs(root, call);
}

Node* answer(Node* request) {
    if (IsA(request, SupportRequestSimplify)) {
        const auto* question = castNode(SupportRequestSimplify, request);
        for (Node* argument : items_of<Node>(question->fcall->args)) {
            pg::Params::note_row_shapes(argument);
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
    const pg::Function* function = pg::Registration::find(question->funcid);
    if (function == nullptr) {
        return nullptr;
    }
    // A call in a subquery that was pulled up has been simplified apart from the query around it.
    check_with_names(question->root, castNode(FuncExpr, question->node));
    if (function->estimate == nullptr) {
        return nullptr;
    }
    const auto rows = try_estimate(*function, question->root, castNode(FuncExpr, question->node));
    question->rows = rows.value_or(0);
    return rows.has_value() ? request : nullptr;
}

}  // namespace

pg::Signature signature_of(const FuncExpr* call) {
    return pg::Registration::find(call->funcid)->signature.first(list_length(call->args));
}

bool is_hierarchy_query(Oid function) {
    const pg::Function* found = pg::Registration::find(function);
    return found != nullptr && found->open == nullptr &&
           (found->signature.data() == pg::signature::kGenerator.data() ||
            found->signature.data() == pg::signature::kGraph.data());
}

std::optional<pg::Call> evaluated_call(FuncExpr* expression) {
    return pg::planned_call(signature_of(expression), expression, [](Node* argument) {
        if (exprType(argument) != TEXTOID) {
            return argument;
        }
        return as_node(evaluate_expr(as_expr(argument), TEXTOID, -1, exprCollation(argument)));
    });
}

HIERARCHY_FUNCTION(hierarchy_support) {
    PG_RETURN_POINTER(answer(as_node(PG_GETARG_POINTER(0))));
}

}  // namespace hierarchy::planner
