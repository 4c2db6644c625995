// A function has one parallel label, but what a call of ours runs depends on its arguments. So the
// functions are PARALLEL RESTRICTED, and each call takes that back while it is planned, unless its
// sources, their views and policies, its fragments and the calls nested in those are all free of
// unsafe functions. A part of the statement may have been given a Gather by then. So the plan also
// gets a note, for which the executor starts no workers. None of this needs a hook that was set
// before planning began, so it holds for the call that loads the library.
#include "planner/preparation.h"

#include "input/structure.h"
#include "links/table_rows.h"
#include "pg/attempt.h"
#include "sql/plan_cache.h"
#include "stored/text.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "optimizer/clauses.h"
#include "parser/parse_coerce.h"
#include "rewrite/rewriteHandler.h"
}

namespace hierarchy::planner {
namespace {

// Whether the text is the same at each run of the plan.
bool is_fixed(Node* text) {
    return stored::Text::is_one(text) || !pg::any_node(text, [&](Node* node) {
               if (IsA(node, FuncExpr)) {
                   return !is_hierarchy_query(castNode(FuncExpr, node)->funcid);
               }
               return !IsA(node, Const) && !IsA(node, List) && !IsA(node, RowExpr);
           });
}

// The call, if all its SQL is known.
std::optional<pg::Call> fixed_call(const FuncExpr* call) {
    auto& copy = make<FuncExpr>(*call);
    copy.args = list_copy(call->args);
    for (int i = 0; i < list_length(copy.args); ++i) {
        auto* argument = static_cast<Node*>(list_nth(copy.args, i));
        if (exprType(argument) != TEXTOID || is_fixed(argument)) {
            continue;
        }
        if (signature_of(call)[i].shapes_plan()) {
            return std::nullopt;
        }
        lfirst(list_nth_cell(copy.args, i)) = makeNullConst(TEXTOID, -1, InvalidOid);  // a key
    }
    return evaluated_call(&copy);
}

// A query of the expressions, with the views and policies of their subqueries written in.
List* rewritten(const List* expressions) {
    Query* query = makeNode(Query);
    query->commandType = CMD_SELECT;
    query->canSetTag = true;
    query->hasSubLinks = true;
    query->jointree = makeFromExpr(NIL, static_cast<Node*>(copyObjectImpl(expressions)));
    AcquireRewriteLocks(query, true, false);  // An earlier transaction may have analysed them.
    return QueryRewrite(query);
}

// Whether a query may give other rows when it is run again in the same snapshot, because they come
// in another order.
bool depends_on_order(Node* node) {
    if (!IsA(node, Query)) {
        return IsA(node, TableSampleClause);
    }
    const auto* query = castNode(Query, node);
    return query->limitCount != nullptr || query->limitOffset != nullptr || query->hasAggs ||
           query->hasWindowFuncs || query->distinctClause != NIL || query->groupClause != NIL ||
           query->setOperations != nullptr;
}

// A child could be temporary or foreign.
bool can_workers_read(Oid relation) {
    return get_rel_persistence(relation) != RELPERSISTENCE_TEMP &&
           get_rel_relkind(relation) != RELKIND_FOREIGN_TABLE && !has_subclass(relation);
}

// Whether a call may run in the leader of a parallel query, and what that verdict rests on.
class Safety : public sql::CallPlan {
public:
    explicit Safety(const pg::Call& call) : function_(call.arguments.function()) {
        const pg::Function* function = pg::Registration::find(function_);
        if (function == nullptr || function->columns == nullptr) {
            judge(source_with_fragments(call));
            return;
        }
        List* plans = NIL;
        pg::Call watched = call;
        watched.plans = &plans;
        columns = function->columns(watched);
        is_safe = plans != NIL;
        for (int i = 0; i < list_length(plans); ++i) {
            for (const sql::Source* source :
                 static_cast<sql::CallPlan*>(list_nth(plans, i))->sources()) {
                judge(*source);
            }
        }
    }

    bool is_safe = true;
    bool is_same_in_workers = true;  // Each could make the call, and would get the same rows.
    bool depends_on_role = false;
    Array<sql::Column> columns;  // that may be listed
    List* relations = NIL;
    List* functions = NIL;  // of PlanInvalItem

private:
    sql::Source& open_own_source(const pg::Call& call) {
        if (call.arguments.type("source") != TEXTOID) {
            return open_source(call, "source", links::table_of(call.arguments, nullptr));
        }
        // A function that takes keys reads parent-child rows, and any other a hierarchy.
        return call.arguments.has("parent_id")
                   ? open_source(call)
                   : input::open_structure(*this, call, input::kTakesGraphs);
    }

    // For a function whose fragments are plain expressions over its one source.
    const sql::Source& source_with_fragments(const pg::Call& call) {
        sql::Source& source = open_own_source(call);
        for (const pg::Argument& argument : call.arguments.signature()) {
            if (argument.kind != pg::Argument::Kind::kFragment ||
                call.arguments.is_null(argument)) {
                continue;
            }
            if (argument.name == "siblings_order_by") {
                source.order_by(argument.name.data(), call.arguments.text(argument));
            } else {
                source.analyze_select_list(argument.name.data(), call.arguments.text(argument));
            }
        }
        return source;
    }

    void judge(const sql::Source& source) {
        judge(static_cast<List*>(copyObjectImpl(source.whole().queries())));
        judge(rewritten(source.fragments()));
    }

    void judge(List* queries) {
        List* read = NIL;
        List* called = NIL;
        bool has_policy = false;
        extract_query_dependencies(as_node(queries), &read, &called, &has_policy);
        rest_on(read, called, has_policy);
        const char hazard = max_parallel_hazard(linitial_node(Query, queries));
        is_same_in_workers =
            is_same_in_workers && hazard == PROPARALLEL_SAFE &&
            !contain_volatile_functions(as_node(queries)) &&
            !pg::any_node(as_node(queries), [](Node* node) { return depends_on_order(node); });
        for (const Oid relation : oids_of(read)) {
            is_same_in_workers = is_same_in_workers && can_workers_read(relation);
        }
        is_safe = is_safe && hazard != PROPARALLEL_UNSAFE &&
                  !pg::any_node(as_node(queries), [&](Node* node) { return is_unsafe_call(node); });
    }

    bool is_unsafe_call(Node* node) {
        if (!IsA(node, FuncExpr)) {
            return false;
        }
        const Oid called = castNode(FuncExpr, node)->funcid;
        if (get_func_support(called) != get_func_support(function_) || is_hierarchy_query(called)) {
            return false;
        }
        const auto call = fixed_call(castNode(FuncExpr, eval_const_expressions(nullptr, node)));
        if (!call.has_value()) {
            return true;
        }
        const auto& nested = sql::plan_for<Safety>(*call);
        rest_on(nested.relations, nested.functions, nested.depends_on_role);
        return !nested.is_safe;
    }

    void rest_on(const List* read, const List* called, bool has_policy) {
        relations = list_concat_unique_oid(relations, read);
        functions = list_concat(functions, static_cast<List*>(copyObjectImpl(called)));
        depends_on_role = depends_on_role || has_policy;
    }

    Oid function_;
};

// Whether workers may give the columns their listed types. A domain's checks, for one, are for the
// leader. Without a cast, a column is a flag that is listed as a number, or an error.
bool has_safe_casts(PlannerInfo* root, const RangeTblFunction& item,
                    std::span<const sql::Column> columns) {
    for (int i = 0; i < list_length(item.funccolnames); ++i) {
        const char* name = strVal(list_nth(item.funccolnames, i));
        const Oid type = list_nth_oid(item.funccoltypes, i);
        const auto column = std::ranges::find_if(
            columns, [&](const sql::Column& offered) { return same_text(offered.name, name); });
        Node* cast = nullptr;
        if (column != columns.end()) {
            const sql::Expression& given = column->expression;
            Var* value = makeVar(1, 1, given.type, given.typmod, given.collation, 0);
            cast = coerce_to_target_type(nullptr, as_node(value), given.type, type,
                                         list_nth_int(item.funccoltypmods, i), COERCION_ASSIGNMENT,
                                         COERCE_IMPLICIT_CAST, -1);
        }
        if (cast == nullptr ? get_typtype(type) == TYPTYPE_DOMAIN : !is_parallel_safe(root, cast)) {
            return false;
        }
    }
    return true;
}

// Whether the call may run in the leader, and `suits` accepts what is known of it. If so, the plan
// is made again when that may have changed.
bool is_known_safe(PlannerInfo* root, const FuncExpr* expression,
                   FunctionRef<bool(const Safety&)> suits) {
    MemoryContext context = pg::make_call_context(CurrentMemoryContext);
    const Safety* safety = nullptr;
    pg::in_context(context, [&] {
        pg::attempt_while_planning([&] {
            if (const auto call = fixed_call(expression)) {
                safety = &sql::plan_for<Safety>(*call);
            }
        });
    });
    const bool is_safe = safety != nullptr && safety->is_safe && suits(*safety);
    if (is_safe) {
        PlannerGlobal* statement = root->glob;
        statement->dependsOnRole = statement->dependsOnRole || safety->depends_on_role;
        statement->invalItems = list_concat(statement->invalItems,
                                            static_cast<List*>(copyObjectImpl(safety->functions)));
        lock_with_plan(root, safety->relations);
    }
    MemoryContextDelete(context);
    return is_safe;
}

}  // namespace

// A join runs in workers only if both its sides can. Each worker then generates the whole hierarchy
// for itself, as it would read the inner side of any hash join, so that must be small.
bool may_run_in_workers(PlannerInfo* root, const RelOptInfo* relation, const FuncExpr* call) {
    constexpr double kMostRows = 100'000;
    const auto suits_workers = [&](const Safety& safety) {
        const auto* item =
            linitial_node(RangeTblFunction, root->simple_rte_array[relation->relid]->functions);
        return safety.is_same_in_workers && has_safe_casts(root, *item, safety.columns);
    };
    return root->glob->parallelModeOK && relation->tuples <= kMostRows &&
           bms_is_empty(relation->lateral_relids) &&
           bms_membership(root->all_baserels) == BMS_MULTIPLE &&
           signature_of(call).data() == pg::signature::kGenerator.data() &&
           is_parallel_safe(root, as_node(call->args)) &&
           is_parallel_safe(root, as_node(relation->baserestrictinfo)) &&
           is_parallel_safe(root, as_node(relation->reltarget->exprs)) &&
           !contain_volatile_functions(as_node(call->args)) &&
           is_known_safe(root, call, suits_workers);
}

void limit_parallelism(PlannerInfo* root, FuncExpr* call) {
    // hierarchy_query() only writes a text, which is judged where it is a source.
    if (!root->glob->parallelModeOK || is_hierarchy_query(call->funcid)) {
        return;
    }
    // To find out takes a subtransaction, which parallel mode forbids.
    if (IsInParallelMode() || !is_known_safe(root, call, [](const Safety&) { return true; })) {
        root->glob->parallelModeOK = false;
        add_note(root->glob, Note::kSerial);
    }
}

}  // namespace hierarchy::planner
