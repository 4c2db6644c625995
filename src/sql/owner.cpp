// What a source reads cannot be told from its definition, as a function's body or the source of a
// nested call is only text. So every statement that runs on the owner's behalf is looked at.
#include "sql/owner.h"

#include "pg/versions.h"
#include "sql/plan_survey.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/objectaccess.h"
#include "catalog/pg_class.h"
#include "optimizer/planner.h"
#include "utils/acl.h"
#include "utils/rls.h"
#include "utils/syscache.h"
}

namespace hierarchy::sql {
namespace {

const Owner* watched = nullptr;
planner_hook_type previous_planner = nullptr;
ExecutorStart_hook_type previous_start = nullptr;
fmgr_hook_type previous_call = nullptr;
object_access_hook_type previous_access = nullptr;

// A function that sets its own search path has the temporary schema first, unless it says
// otherwise.
void call(FmgrHookEventType event, FmgrInfo* function, Datum* state) {
    if (const std::string_view path = namespace_search_path;
        watched != nullptr && event == FHET_START && !path.ends_with(" pg_temp")) {
        set_for_now("search_path", psprintf("%s, pg_temp", path.empty() ? "\"\"" : path.data()));
    }
    if (previous_call != nullptr) {
        previous_call(event, function, state);
    }
}

// Even as the last schema on the path, the temporary one supplies a name that no other has. The
// caller could put a view or a domain there that calls any function.
void refuse_temporary_type(Oid type) {
    HeapTuple tuple = SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type));
    const auto* form =
        tuple == nullptr ? nullptr : reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple));
    if (form != nullptr && isTempNamespace(form->typnamespace) &&
        !has_privs_of_role(form->typowner, watched->role)) {
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("temporary object \"%s\" cannot be used with the rights of a hierarchy's "
                       "owner",
                       NameStr(form->typname)),
                errhint("Qualify the names in the functions that the hierarchy calls."));
    }
}

void refuse_temporary(Oid relation) {
    if (get_rel_persistence(relation) == RELPERSISTENCE_TEMP) {
        refuse_temporary_type(get_rel_type_id(relation));
    }
}

void refuse_row_security(Oid relation) {
    if (check_enable_rls(relation, InvalidOid, true) != RLS_NONE) {
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("a materialized hierarchy over table \"%s\", which has row security, needs "
                       "privileged_access",
                       get_rel_name(relation)),
                errdetail("Its readers would all see the rows that its owner sees."),
                errhint("Create it with privileged_access => true, or with storage => 'view'."));
    }
}

void each_relation(const List* entries, void (*check)(Oid)) {
    for (const auto* entry : items_of<RangeTblEntry>(entries)) {
        if (OidIsValid(entry->relid) && !is_only_locked(*entry)) {
            check(entry->relid);
        }
    }
}

// Planning already runs functions, to fold constants.
template <typename... Rest>
PlannedStmt* plan(Query* query, Rest... rest) {
    if (watched != nullptr) {
        pg::any_node(as_node(query), [](Node* node) {
            if (IsA(node, Query)) {
                each_relation(castNode(Query, node)->rtable, refuse_temporary);
            } else if (IsA(node, CoerceToDomain)) {
                refuse_temporary_type(exprType(node));
            }
            return false;
        });
    }
    return (previous_planner != nullptr ? previous_planner : standard_planner)(query, rest...);
}

// The plan may have been made and kept before.
void start(QueryDesc* query, int flags) {
    if (watched != nullptr) {
        each_relation(query->plannedstmt->rtable, refuse_temporary);
        if (!watched->may_read_row_security) {
            each_relation(query->plannedstmt->rtable, refuse_row_security);
        }
    }
    (previous_start != nullptr ? previous_start : standard_ExecutorStart)(query, flags);
}

// The server reports each function of an expression here before it evaluates the expression.
void watch_access(ObjectAccessType access, Oid catalog, Oid object, int part, void* argument) {
    if (access == OAT_FUNCTION_EXECUTE && watched != nullptr && !watched->may_call_functions) {
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("a trigger cannot hold a literal whose fields or elements are of a domain "
                       "with constraints"),
                errhint("Write the value with ARRAY[...] or ROW(...)."));
    }
    if (previous_access != nullptr) {
        previous_access(access, catalog, object, part, argument);
    }
}

}  // namespace

void set_for_now(const char* name, const char* value) {
    set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
}

// After an error, the server restores the user and the settings by itself.
void as_owner(const Owner& owner, FunctionRef<void()> body) {
    Oid caller = InvalidOid;
    int context = 0;
    GetUserIdAndSecContext(&caller, &context);
    SetUserIdAndSecContext(owner.role,
                           context | SECURITY_LOCAL_USERID_CHANGE | SECURITY_RESTRICTED_OPERATION);
    const int level = NewGUCNestLevel();
    set_for_now("search_path", "pg_catalog, pg_temp");
    set_for_now("max_parallel_workers", "0");  // they would not be watched
    const Owner* outer = std::exchange(watched, &owner);
    PG_TRY();
    { body(); }
    PG_FINALLY();
    { watched = outer; }
    PG_END_TRY();
    AtEOXact_GUC(false, level);
    SetUserIdAndSecContext(caller, context);
}

void install_owner_watch() {
    previous_planner = planner_hook;
    planner_hook = plan;
    previous_start = std::exchange(ExecutorStart_hook, start);
    previous_call = std::exchange(fmgr_hook, call);
    previous_access = std::exchange(object_access_hook, watch_access);
}

}  // namespace hierarchy::sql
