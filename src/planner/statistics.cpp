// The planner has no statistics on a function's result, and takes each column to have 200 values.
// In a join it then hashes the other side, however large. So a column that is a copy of a table's
// gets that column's statistics, and a rank or key without any is said to be unique. Both serve
// only for estimates: the planner proves nothing from what this hook returns.
//
// The server hands out statistics that the caller may not see, and keeps them from functions that
// could leak them. Here they are withheld altogether, as pg_stats does.
#include "planner/origins.h"

#include "pg/attempt.h"
#include "pg/catalogs.h"
#include "planner/scan.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_statistic.h"
#include "utils/selfuncs.h"
}

namespace hierarchy::planner {
namespace {

get_relation_stats_hook_type previous_stats_hook = nullptr;

RelOptInfo* relation_of(const PlannerInfo* root, const RangeTblEntry* entry) {
    for (int i = 1; i < root->simple_rel_array_size; ++i) {
        if (root->simple_rte_array[i] == entry) {
            return root->simple_rel_array[i];
        }
    }
    return nullptr;
}

// Fills in the origins of the listed columns, where the planner can know the call's texts.
void find_origins(PlannerInfo* root, const pg::Function& function, FuncExpr* expression,
                  TupleDesc result, std::span<Origin> origins) {
    std::optional<pg::Call> call =
        pg::planned_call(function.signature, expression,
                         [&](Node* argument) { return estimate_expression_value(root, argument); });
    if (!call.has_value()) {
        return;
    }
    call->result = result;
    const Origins& known = Origins::of(*call);
    for (int i = 0; i < result->natts; ++i) {
        const auto* listed = TupleDescAttr(result, i);
        if (const ResultColumn* column = known.find(NameStr(listed->attname))) {
            origins[i] = column->type.type == listed->atttypid
                             ? column->origin
                             : Origin{.is_key = column->origin.is_key};
        }
    }
}

// One for each column of the call.
Array<Origin> origins_of(PlannerInfo* root, const pg::Function& function,
                         const RangeTblFunction* item) {
    Array<Origin> origins;
    TupleDesc result = result_of(item);
    for (int i = 0; result != nullptr && i < result->natts; ++i) {
        origins.add({.is_key = is_key_name(NameStr(TupleDescAttr(result, i)->attname))});
    }
    if (function.columns == nullptr || item->funccolnames == NIL || IsInParallelMode()) {
        return origins;
    }
    MemoryContext context = pg::make_call_context(CurrentMemoryContext);
    // An estimate may inline a function, and would note that in memory that is about to be freed.
    List* dependencies = std::exchange(root->glob->invalItems, NIL);
    pg::in_context(context, [&] {
        pg::attempt_while_planning([&] {
            find_origins(root, function, castNode(FuncExpr, item->funcexpr), result, origins);
        });
    });
    root->glob->invalItems = dependencies;
    MemoryContextDelete(context);
    return origins;
}

// A copy of the table column's row in pg_statistic, or null. `rows` is the size of the result.
HeapTuple statistics_of(const Origin& origin, double rows) {
    if (!OidIsValid(origin.table) || origin.is_screened) {
        return nullptr;
    }
    HeapTuple tuple =
        SearchSysCacheCopy3(STATRELATTINH, ObjectIdGetDatum(origin.table),
                            Int16GetDatum(origin.column), BoolGetDatum(origin.has_children));
    if (tuple == nullptr) {
        return nullptr;
    }
    // A negative count is a share of the rows. A result that repeats rows gains no values by that.
    float4& distinct = reinterpret_cast<Form_pg_statistic>(GETSTRUCT(tuple))->stadistinct;
    const float4 table_rows =
        DatumGetFloat4(pg::cached_value(RELOID, origin.table, Anum_pg_class_reltuples).value_or(0));
    if (distinct < 0 && table_rows > 0 && rows > table_rows) {
        distinct *= -table_rows;
    }
    return tuple;
}

bool describe_column(PlannerInfo* root, RangeTblEntry* entry, AttrNumber column,
                     VariableStatData* statistics) {
    const pg::Function* function = function_in(entry);
    RelOptInfo* relation = function == nullptr ? nullptr : relation_of(root, entry);
    if (relation == nullptr) {
        return previous_stats_hook != nullptr &&
               previous_stats_hook(root, entry, column, statistics);
    }
    // The planner asks many times. Only a foreign table has a use for this field.
    if (relation->fdw_private == nullptr) {
        pg::in_context(GetMemoryChunkContext(relation), [&] {
            relation->fdw_private = &make<Array<Origin>>(
                origins_of(root, *function, linitial_node(RangeTblFunction, entry->functions)));
        });
    }
    const auto& origins = *static_cast<Array<Origin>*>(relation->fdw_private);
    if (column < 1 || column > origins.count()) {
        return false;
    }
    statistics->statsTuple = statistics_of(origins[column - 1], relation->tuples);
    statistics->freefunc = heap_freetuple;
    statistics->acl_ok = true;
    statistics->isunique = statistics->statsTuple == nullptr && origins[column - 1].is_key;
    return true;
}

}  // namespace

void install_statistics() {
    previous_stats_hook = std::exchange(get_relation_stats_hook, describe_column);
}

}  // namespace hierarchy::planner
