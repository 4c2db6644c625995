// An expression may hold a subquery, and that needs the rewriter for views and row security, the
// planner, and an executor for its plan to live in. So the expressions are made the select list of
// a query over an empty tuplestore, which is planned and started like any other, but never run.
// The planned select list is then evaluated directly, over a row of our own.
#include "measure/projection.h"

extern "C" {
#include "jit/jit.h"
#include "rewrite/rewriteHandler.h"
#include "tcop/tcopprot.h"
#include "utils/snapmgr.h"
}

namespace hierarchy::measure {
namespace {

constexpr const char* kRowName = "formula_inputs";

QueryEnvironment* environment_with(const char* name, std::span<const sql::Column> columns,
                                   Tuplestorestate* rows) {
    auto& relation = make<EphemeralNamedRelationData>();
    relation.md = {pstrdup(name), InvalidOid, sql::shape_of(columns), ENR_NAMED_TUPLESTORE, 0};
    relation.reldata = rows;
    QueryEnvironment* environment = create_queryEnv();
    register_ENR(environment, &relation);
    return environment;
}

Query* query_of(std::span<const sql::Column> columns, const List* expressions, double rows) {
    ParseState* parse = make_parsestate(nullptr);
    add_relation(parse, kRowName, columns)->p_rte->enrtuples = rows;
    auto* from = makeNode(RangeTblRef);
    from->rtindex = 1;

    auto* query = makeNode(Query);
    query->commandType = CMD_SELECT;
    query->querySource = QSRC_ORIGINAL;
    query->canSetTag = true;
    query->hasSubLinks = true;
    query->rtable = parse->p_rtable;
    query->jointree = makeFromExpr(lappend(NIL, from), nullptr);
    AttrNumber column = 0;
    for (auto* expression : items_of<Expr>(static_cast<List*>(copyObjectImpl(expressions)))) {
        query->targetList =
            lappend(query->targetList, makeTargetEntry(expression, ++column, nullptr, false));
    }
    return query;
}

}  // namespace

ParseNamespaceItem* add_relation(ParseState* parse, const char* name,
                                 std::span<const sql::Column> columns) {
    parse->p_queryEnv = environment_with(name, columns, nullptr);
    ParseNamespaceItem* item =
        addRangeTableEntryForENR(parse, makeRangeVar(nullptr, pstrdup(name), -1), true);
    parse->p_queryEnv = nullptr;  // or it would hide a table of that name from subqueries
    return item;
}

Projection::Projection(const pg::Call& call, std::span<const sql::Column> columns,
                       const List* expressions, double rows, const char* sql)
    : no_rows_(tuplestore_begin_heap(false, false, work_mem)) {
    Query* query = query_of(columns, expressions, rows);
    AcquireRewriteLocks(query, true, false);
    ParamListInfo params = call.params.bind({});
    PlannedStmt* planned = pg_plan_query(linitial_node(Query, QueryRewrite(query)), sql, 0, params);
    if (!IsA(planned->planTree, NamedTuplestoreScan)) {
        elog(ERROR, "unexpected plan for a formula");
    }
    planned->jitFlags = PGJIT_NONE;

    query_ = CreateQueryDesc(planned, sql, GetActiveSnapshot(), InvalidSnapshot, None_Receiver,
                             params, environment_with(kRowName, columns, no_rows_), 0);
    ExecutorStart(query_, EXEC_FLAG_SKIP_TRIGGERS);
    pg::in_context(query_->estate->es_query_cxt, [&] {
        row_ = ExecStoreAllNullTuple(
            ExecInitExtraTupleSlot(query_->estate, sql::shape_of(columns), &TTSOpsVirtual));
        context_ = CreateExprContext(query_->estate);
        context_->ecxt_scantuple = row_;
        for (const auto* entry : items_of<TargetEntry>(planned->planTree->targetlist)) {
            states_.add(ExecInitExpr(entry->expr, query_->planstate));
        }
    });
}

void Projection::close() {
    ExecutorFinish(query_);
    ExecutorEnd(query_);
    FreeQueryDesc(query_);
    tuplestore_end(no_rows_);
}

}  // namespace hierarchy::measure
