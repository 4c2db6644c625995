// The parser locks a table before it looks at it, but it takes NULL::some_table for a mere type. So
// by the time that we hold the lock, another table may have the name, or a column another type.
// The lock is therefore taken right after analysis, which is done again if it no longer holds. The
// planner is the first to know of a call that loads the library, or of a kept statement that is
// planned for each run. It cannot go back, so there the client is told to try again.
#include "planner/preparation.h"

#include "pg/attempt.h"
#include "pg/row_type_watch.h"
#include "sql/plan_cache.h"

extern "C" {
#include "access/genam.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "parser/analyze.h"
#include "parser/parser.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/plancache.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"
}

namespace hierarchy::planner {
namespace {

post_parse_analyze_hook_type previous_analysis = nullptr;
bool has_seen_analysis = false;

// The NULL of a row type that is the source of this call, if it is a call of ours and has one. One
// without a location comes from a view, a policy or the like, which stays with its table by OID.
Const* row_source_of(const FuncExpr* call) {
    const Oid support =
        call->funcid < FirstNormalObjectId ? InvalidOid : get_func_support(call->funcid);
    if (!OidIsValid(support) || !same_text(get_func_name(support), "hierarchy_support")) {
        return nullptr;
    }
    for (int i = 0; i < list_length(call->args); ++i) {
        auto* argument = static_cast<Node*>(list_nth(call->args, i));
        int position = i;
        if (IsA(argument, NamedArgExpr)) {
            position = castNode(NamedArgExpr, argument)->argnumber;
            argument = as_node(castNode(NamedArgExpr, argument)->arg);
        }
        if (position == 0 && IsA(argument, Const) && castNode(Const, argument)->constisnull &&
            castNode(Const, argument)->location >= 0) {
            return castNode(Const, argument);
        }
    }
    return nullptr;
}

// Whether the statement's snapshot shows the type under another name or schema than it has now.
bool had_other_name(const FormData_pg_type& type) {
    ScanKeyData key;
    ScanKeyInit(&key, Anum_pg_type_oid, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(type.oid));
    Relation catalog = table_open(TypeRelationId, AccessShareLock);
    SysScanDesc scan =
        systable_beginscan(catalog, TypeOidIndexId, true, GetActiveSnapshot(), 1, &key);
    bool differs = false;
    if (HeapTuple tuple = systable_getnext(scan); HeapTupleIsValid(tuple)) {
        const auto* before = reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple));
        differs = before->typnamespace != type.typnamespace ||
                  std::strcmp(NameStr(before->typname), NameStr(type.typname)) != 0;
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return differs;
}

// The parser itself waits for the table when it first needs its columns, and we never learn the
// name that it had until then. The sign is a row type that was renamed since the statement's
// snapshot.
bool may_be_renamed(const FuncExpr* call) {
    const Const* source = row_source_of(call);
    if (source == nullptr || !ActiveSnapshotSet()) {
        return false;
    }
    HeapTuple type = SearchSysCache1(TYPEOID, ObjectIdGetDatum(source->consttype));
    if (!HeapTupleIsValid(type)) {
        return false;
    }
    const TransactionId writer = HeapTupleHeaderGetXmin(type->t_data);
    const bool is_renamed = !TransactionIdIsCurrentTransactionId(writer) &&
                            XidInMVCCSnapshot(writer, GetActiveSnapshot()) &&
                            had_other_name(*reinterpret_cast<Form_pg_type>(GETSTRUCT(type)));
    ReleaseSysCache(type);
    return is_renamed;
}

// Whether the query takes a field from rows of the table that they no longer have in that type.
bool has_outdated_field(Query* query, Oid table) {
    return pg::any_node(as_node(query), [&](Node* node) {
        if (!IsA(node, FieldSelect)) {
            return false;
        }
        const auto* field = castNode(FieldSelect, node);
        return get_typ_typrelid(exprType(as_node(field->arg))) == table &&
               get_atttype(table, field->fieldnum) != field->resulttype;
    });
}

// Locks the call's table. Returns its name if `query`, which holds the call, is outdated after
// that.
const char* lock_and_check(Query* query, const FuncExpr* call) {
    Const* source = row_source_of(call);
    const Oid table = source == nullptr ? InvalidOid : get_typ_typrelid(source->consttype);
    char* name = OidIsValid(table) ? get_rel_name(table) : nullptr;
    if (name == nullptr) {
        return nullptr;
    }
    const Oid schema = get_rel_namespace(table);
    const std::uint64_t generation = sql::catalog_generation();
    LockRelationOid(table, AccessShareLock);
    const bool may_have_changed = generation != sql::catalog_generation();
    const Oid successor = may_have_changed ? get_relname_relid(name, schema) : table;
    if (successor == table) {
        pg::watch_row_type(source->consttype);
        return may_have_changed && has_outdated_field(query, table) ? name : nullptr;
    }
    if (!OidIsValid(successor)) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("relation \"%s\" does not exist", name));
    }
    if (call->funcretset) {
        return name;
    }
    // No row comes out of the call, so nothing else in the query has the type.
    source->consttype = get_rel_type_id(successor);
    return lock_and_check(query, call);
}

[[noreturn]] void ask_for_retry(const char* table) {
    ereport(
        ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
        errmsg("relation \"%s\" was replaced or altered while the statement waited for it", table),
        errhint("Run the statement again."));
}

// Null if the query is only a part of a statement, such as an expression of PL/pgSQL.
Query* analyse_again(const ParseState* first, const Query* query) {
    const List* statements = NIL;
    if (first->p_sourcetext != nullptr && !IsInParallelMode()) {
        pg::attempt([&] { statements = raw_parser(first->p_sourcetext, RAW_PARSE_DEFAULT); });
    }
    for (auto* statement : items_of<RawStmt>(statements)) {
        // The query inside an EXPLAIN has 0 for both, and must not pass for the first statement.
        if (statement->stmt_location != query->stmt_location ||
            statement->stmt_len != query->stmt_len) {
            continue;
        }
        ParseState* parse = make_parsestate(nullptr);
        parse->p_sourcetext = first->p_sourcetext;
        parse->p_queryEnv = first->p_queryEnv;
        parse->p_pre_columnref_hook = first->p_pre_columnref_hook;
        parse->p_post_columnref_hook = first->p_post_columnref_hook;
        parse->p_paramref_hook = first->p_paramref_hook;
        parse->p_coerce_param_hook = first->p_coerce_param_hook;
        parse->p_ref_hook_state = first->p_ref_hook_state;
        Query* again = transformTopLevelStmt(parse, statement);
        free_parsestate(parse);  // closes the table that the statement writes
        again->queryId = query->queryId;
        return again->commandType == query->commandType ? again : nullptr;
    }
    return nullptr;
}

// The name of a table whose lock has outdated the query, or null once all are locked.
const char* lock_row_sources(Query* query) {
    const char* changed = nullptr;
    pg::any_node(as_node(query), [&](Node* node) {
        if (IsA(node, FuncExpr)) {
            changed = lock_and_check(query, castNode(FuncExpr, node));
        }
        return changed != nullptr;
    });
    return changed;
}

template <typename Jumble>
void after_analysis(ParseState* parse, Query* query, Jumble jumble) {
    has_seen_analysis = true;
    if (pg::any_node(as_node(query), [](Node* node) {
            return IsA(node, FuncExpr) && may_be_renamed(castNode(FuncExpr, node));
        })) {
        if (const Query* again = analyse_again(parse, query)) {
            *query = *again;
        }
    }
    while (const char* changed = lock_row_sources(query)) {
        const Query* again = analyse_again(parse, query);
        if (again == nullptr) {
            ask_for_retry(changed);
        }
        *query = *again;
    }
    if (previous_analysis != nullptr) {
        previous_analysis(parse, query, jumble);
    }
}

}  // namespace

void install_row_source_locks() {
    previous_analysis = post_parse_analyze_hook;
    post_parse_analyze_hook = after_analysis;
    ResetPlanCache();  // Nothing has watched the tables of the statements that are kept already.
}

void lock_row_source(const PlannerInfo* root, const FuncExpr* call) {
    if (!has_seen_analysis && may_be_renamed(call)) {
        ask_for_retry(format_type_be(row_source_of(call)->consttype));
    }
    if (const char* changed = lock_and_check(root->parse, call)) {
        ask_for_retry(changed);
    }
}

}  // namespace hierarchy::planner
