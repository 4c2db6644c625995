// Turns the text of a measure into an aggregate's functions and the columns that they take. The
// server's parser resolves the call, so overloads, casts and collations are as in GROUP BY. The
// arguments are then written back as SQL, to be computed by the statement that reads the rows.
#include "measure/measure.h"

#include "sql/deparse.h"
#include "sql/syntax.h"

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

[[noreturn]] void refuse_product(const char* name) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
            errmsg("measure \"%s\" must give product() one number", name));
}

[[noreturn]] void refuse_shape(const char* name) {
    pg::refuse_argument(psprintf("measure \"%s\" is not a call of an aggregate", name),
                        "Write aggregate(expression) AS name, and compute with the results in "
                        "the calling query.");
}

// product() is parsed as count(), which takes any type, and is then given functions of its own.
void make_product(Measure& measure) {
    Aggref* call = measure.call;
    const Oid type = getBaseType(linitial_oid(call->aggargtypes));
    const bool is_exact =
        type == INT2OID || type == INT4OID || type == INT8OID || type == NUMERICOID;
    if (!is_exact && type != FLOAT4OID && type != FLOAT8OID) {
        refuse_product(measure.name);
    }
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
    measure.result = {nullptr, result};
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

// Where the tokens call product() without a schema, or their end.
std::size_t find_product(std::span<const sql::Token> tokens, std::size_t from) {
    for (std::size_t i = from; i + 1 < tokens.size(); ++i) {
        if (tokens[i].kind == sql::Token::Kind::kName && same_text(tokens[i].text, "product") &&
            tokens[i + 1].is('(') && (i == 0 || !tokens[i - 1].is('.'))) {
            return i;
        }
    }
    return tokens.size();
}

Measure read_measure(const pg::Params& params, sql::Source& scope, const char* list,
                     std::span<const sql::Token> tokens, const ResTarget& item) {
    const char* text = sql::text_of(list, tokens);
    const char* name = item.name;
    if (name == nullptr) {
        pg::refuse_argument(psprintf("measure \"%s\" has no name", text),
                            psprintf("Write %s AS name.",
                                     IsA(item.val, FuncCall) ? text : "aggregate(expression)"));
    }
    if (!IsA(item.val, FuncCall)) {
        refuse_shape(name);
    }
    const auto* written = castNode(FuncCall, item.val);
    const bool is_product = list_length(written->funcname) == 1 &&
                            same_text(strVal(linitial(written->funcname)), "product");
    const std::size_t product = find_product(tokens, 0);
    if ((is_product ? find_product(tokens, product + 1) : product) < tokens.size()) {
        pg::refuse_argument(psprintf("measure \"%s\" has product() inside another call", name),
                            "Write product(expression) AS name, and compute with the results in "
                            "the calling query.");
    }
    if (is_product) {
        if (product == tokens.size() || list_length(written->args) != 1 ||
            written->agg_within_group || written->func_variadic) {
            refuse_product(name);
        }
        text = psprintf("%spg_catalog.count%s", sql::text_of(list, tokens.first(product)),
                        sql::text_of(list, tokens.subspan(product + 1)));
    }
    const Query* query = scope.analyze_select_list(kArgument, text);
    Expr* top = linitial_node(TargetEntry, query->targetList)->expr;
    if (!IsA(top, Aggref)) {
        refuse_shape(name);
    }
    Measure measure = measure_of(name, psprintf("argument \"measures\", measure \"%s\"", name),
                                 castNode(Aggref, top), is_product);
    measure.sql = is_product ? nullptr : text;
    take_arguments(measure, params, query);
    return measure;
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
    const sql::Portable portable = sql::deparse(query, nodes);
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

Array<Measure> read_measures(const pg::Params& params, sql::Source& scope, const char* text) {
    const sql::Fragment list = sql::parse_fragment(params, kArgument, text, sql::Clause::kSelect);
    const auto items = sql::split_at_commas(sql::scan(list.text));
    Array<Measure> measures;
    for (int i = 0; i < items.count(); ++i) {
        measures.add(read_measure(params, scope, list.text, items[i],
                                  *list_nth_node(ResTarget, list.items, i)));
    }
    return measures;
}

}  // namespace hierarchy::measure
