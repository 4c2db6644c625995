// Turns a call of an aggregate into its functions and the columns that they take.
#include "measure/measure.h"

#include "sql/deparse.h"

extern "C" {
#include "catalog/pg_aggregate.h"
#include "catalog/pg_collation.h"
#include "optimizer/tlist.h"
#include "parser/parse_agg.h"
#include "parser/parse_coerce.h"
#include "utils/fmgroids.h"
#include "utils/syscache.h"
}

namespace hierarchy::measure {
namespace {

constexpr const char* kArgument = "measures";

Functions functions_of(Aggref* call) {
    HeapTuple tuple = SearchSysCache1(AGGFNOID, ObjectIdGetDatum(call->aggfnoid));
    HeapTuple procedure = SearchSysCache1(PROCOID, ObjectIdGetDatum(call->aggfnoid));
    if (!HeapTupleIsValid(tuple) || !HeapTupleIsValid(procedure)) {
        elog(ERROR, "cache lookup failed for aggregate %u", call->aggfnoid);
    }
    const auto* form = reinterpret_cast<Form_pg_aggregate>(GETSTRUCT(tuple));
    std::array<Oid, FUNC_MAX_ARGS> types{};
    const int count = get_aggregate_argtypes(call, types.data());
    bool is_null = false;
    const Datum initial = SysCacheGetAttr(AGGFNOID, tuple, Anum_pg_aggregate_agginitval, &is_null);
    const Functions functions{
        form->aggtransfn,
        form->aggcombinefn,
        form->aggfinalfn,
        form->aggserialfn,
        form->aggdeserialfn,
        resolve_aggregate_transtype(call->aggfnoid, form->aggtranstype, types.data(), count),
        is_null ? nullptr : TextDatumGetCString(initial),
        form->aggfinalextra,
        OidIsValid(form->aggfinalfn) && form->aggfinalmodify != AGGMODIFY_READ_ONLY,
        reinterpret_cast<Form_pg_proc>(GETSTRUCT(procedure))->proowner};
    ReleaseSysCache(procedure);
    ReleaseSysCache(tuple);
    return functions;
}

void cast_argument(Aggref* call, int position, Oid type) {
    TargetEntry* entry = list_nth_node(TargetEntry, call->args, position);
    auto* value = as_node(entry->expr);
    entry->expr = as_expr(coerce_to_target_type(nullptr, value, exprType(value), type, -1,
                                                COERCION_EXPLICIT, COERCE_EXPLICIT_CAST, -1));
    lfirst_oid(list_nth_cell(call->aggargtypes, list_length(call->aggdirectargs) + position)) =
        type;
}

// product() has been parsed as avg(), and is now given functions of its own.
void make_product(Measure& measure) {
    Aggref* call = measure.call;
    const bool is_exact = call->aggtype == NUMERICOID;
    const Oid result = is_exact ? NUMERICOID : FLOAT8OID;
    const Oid multiply = is_exact ? F_NUMERIC_MUL : F_FLOAT8MUL;
    cast_argument(call, 0, result);
    for (const List* clauses : {call->aggdistinct, call->aggorder}) {
        for (auto* clause : items_of<SortGroupClause>(clauses)) {
            if (get_sortgroupclause_tle(clause, call->args)->resno == 1) {
                clause->sortop = rows::KeyType::of(result, InvalidOid, kArgument).less;
            }
        }
    }
    measure.is_product = true;
    measure.functions = {.transition = multiply,
                         .combine = multiply,
                         .state_type = result,
                         .owner = measure.functions.owner};
}

// An argument is not evaluated for a row that the FILTER rejects: 1 / x, say, where x <> 0. This
// repeats the condition, which a volatile one does not allow.
void guard_arguments(Measure& measure, const sql::Expression& filter) {
    if (contain_volatile_functions(as_node(measure.call->aggfilter))) {
        return;
    }
    for (int i = 0; i < measure.arguments.count(); ++i) {
        const Expr* value = list_nth_node(TargetEntry, measure.call->args, i)->expr;
        if (!IsA(value, Var) && !IsA(value, Const)) {
            const char*& sql = measure.arguments[i].sql;
            sql = psprintf("CASE WHEN %s THEN %s END", filter.sql, sql);
        }
    }
}

bool is_plain(const Aggref* call) {
    return call->aggkind == AGGKIND_NORMAL && call->aggdistinct == NIL && call->aggorder == NIL;
}

}  // namespace

Measure measure_of(const char* name, const char* blame, Aggref* call, bool is_product) {
    Measure measure{name, blame, call, sql::Expression::of(nullptr, as_node(call))};
    measure.functions = functions_of(call);
    if (is_product) {
        make_product(measure);
    }
    for (const auto* entry : items_of<TargetEntry>(call->args)) {
        measure.input_count += entry->resjunk ? 0 : 1;
        if (exprType(as_node(entry->expr)) == UNKNOWNOID) {
            cast_argument(call, entry->resno - 1, TEXTOID);
        }
    }
    return measure;
}

void take_arguments(Measure& measure, const pg::Params& params, const Query* query) {
    Aggref* call = measure.call;
    List* nodes = list_concat(get_tlist_exprs(call->args, true), call->aggdirectargs);
    if (call->aggfilter != nullptr) {
        nodes = lappend(nodes, call->aggfilter);
    }
    const sql::Portable portable = sql::deparse(query, lappend(list_copy(nodes), call));
    if (measure.is_built_in() && !measure.is_product) {
        measure.sql = psprintf("pg_catalog.%s", portable.expressions.back());
    }
    Array<sql::Expression> direct;
    for (int i = 0; i < list_length(nodes); ++i) {
        const auto* node = static_cast<Node*>(list_nth(nodes, i));
        const auto expression = sql::Expression::of(portable.expressions[i], node);
        if (i < list_length(call->args)) {
            measure.arguments.add(expression);
        } else if (direct.count() < list_length(call->aggdirectargs)) {
            direct.add(expression);
        } else {
            measure.filter = expression;
            guard_arguments(measure, expression);
        }
    }
    if (!direct.empty()) {
        measure.direct_arguments =
            &make<sql::Statement>(params, psprintf("SELECT %s", sql::list_sql(direct)), direct,
                                  sql::Statement::Options{.blame = "argument \"measures\""});
    }
}

// From PostgreSQL 16 on string_agg() and array_agg() can combine, but their states are as large as
// their input, so every node would cost its whole subtree whether it is selected or not.
bool Measure::can_combine() const {
    if (!is_plain(call) || !OidIsValid(functions.combine)) {
        return false;
    }
    if (functions.state_type != INTERNALOID) {
        return true;
    }
    const std::string_view aggregate = get_func_name(call->aggfnoid);
    return OidIsValid(functions.serialize) && OidIsValid(functions.deserialize) &&
           !(is_built_in() && (aggregate == "string_agg" || aggregate == "array_agg"));
}

bool Measure::can_copy() const {
    return is_plain(call) && (functions.state_type != INTERNALOID || can_combine());
}

bool Measure::counts_distinct() const {
    return functions.transition == F_INT8INC_ANY && is_built_in() && call->aggdistinct != NIL;
}

void Measure::read_from(sql::SelectList& reads, const sql::Expression& rank) {
    const List* sorted = call->aggkind != AGGKIND_NORMAL ? NIL
                         : call->aggdistinct != NIL      ? call->aggdistinct
                                                         : call->aggorder;
    for (const sql::Expression& argument : arguments) {
        columns.add(sorted != NIL ? reads.add_key(argument) : reads.add(argument));
    }
    if (filter.has_value()) {
        filter_column = reads.add(*filter);
    }
    for (auto* clause : items_of<SortGroupClause>(sorted)) {
        const int argument = get_sortgroupclause_tle(clause, call->args)->resno - 1;
        order.add({columns[argument], clause->sortop, arguments[argument].collation,
                   clause->nulls_first});
    }
    if (sorted != NIL && call->aggdistinct == NIL) {
        order.add(
            {reads.add(rank), rows::KeyType::of(rank.type, InvalidOid, "source").less, InvalidOid});
    }
}

}  // namespace hierarchy::measure
