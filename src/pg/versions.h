// Everything that differs between PostgreSQL 15, 16, 17 and 18.
#pragma once

#include "pg/server.h"

extern "C" {
#include "access/genam.h"
#include "catalog/objectaccess.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
#include "parser/parse_relation.h"
#include "utils/acl.h"
#if PG_VERSION_NUM >= 180000
#include "commands/explain_format.h"
#include "commands/explain_state.h"
#include "rewrite/rewriteHandler.h"
#endif
}

#if PG_VERSION_NUM < 150000
#error "hierarchy needs PostgreSQL 15 or later"
#endif

// 15 leaves this empty, and the library is built with hidden symbols.
#if PG_VERSION_NUM < 160000
#undef PGDLLEXPORT
#define PGDLLEXPORT __attribute__((visibility("default")))
#endif

namespace hierarchy::pg {

inline AclResult may_execute(Oid function, Oid role) {
#if PG_VERSION_NUM >= 160000
    return object_aclcheck(ProcedureRelationId, function, role, ACL_EXECUTE);
#else
    return pg_proc_aclcheck(function, role, ACL_EXECUTE);
#endif
}

inline void check_execute(Oid function, ObjectType kind = OBJECT_FUNCTION, Oid role = GetUserId()) {
    if (const AclResult result = may_execute(function, role); result != ACLCHECK_OK) {
        aclcheck_error(result, kind, get_func_name(function));
    }
    InvokeFunctionExecuteHook(function);
}

inline bool has_schema_privilege(Oid schema, AclMode privilege) {
#if PG_VERSION_NUM >= 160000
    return object_aclcheck(NamespaceRelationId, schema, GetUserId(), privilege) == ACLCHECK_OK;
#else
    return pg_namespace_aclcheck(schema, GetUserId(), privilege) == ACLCHECK_OK;
#endif
}

// Puts its expression in the place of each virtual generated column, which a row holds as NULL.
inline List* expand_virtual_columns(List* expressions, [[maybe_unused]] Relation table) {
#if PG_VERSION_NUM >= 180000
    return castNode(List, expand_generated_columns_in_expr(as_node(expressions), table, 1));
#else
    return expressions;
#endif
}

// The privileges that a plan needs: a list of these.
#if PG_VERSION_NUM >= 160000
using PrivilegeDemand = RTEPermissionInfo;
inline const List* privilege_demands(const PlannedStmt& plan) {
    return plan.permInfos;
}
#else
using PrivilegeDemand = RangeTblEntry;
inline const List* privilege_demands(const PlannedStmt& plan) {
    return plan.rtable;
}
#endif

inline IndexScanDesc begin_index_scan(Relation table, Relation index, Snapshot snapshot, int keys) {
#if PG_VERSION_NUM >= 180000
    return index_beginscan(table, index, snapshot, nullptr, keys, 0);
#else
    return index_beginscan(table, index, snapshot, keys, 0);
#endif
}

// Sends all the rows that are left to the query's receiver. The query may be rescanned afterwards.
inline void run_executor(QueryDesc* query) {
#if PG_VERSION_NUM >= 180000
    ExecutorRun(query, ForwardScanDirection, 0);
#else
    ExecutorRun(query, ForwardScanDirection, 0, false);
#endif
}

// The path keys of rows that are sorted by a bigint, if the query has any use for them.
inline List* sorted_by_bigint(PlannerInfo* root, RelOptInfo* relation, Expr* column) {
#if PG_VERSION_NUM >= 160000
    return build_expression_pathkey(root, column, Int8LessOperator, relation->relids, false);
#else
    return build_expression_pathkey(root, column, nullptr, Int8LessOperator, relation->relids,
                                    false);
#endif
}

// The names and Vars of the columns of a range table entry.
inline void expand_entry(RangeTblEntry* entry, List** names, List** vars) {
#if PG_VERSION_NUM >= 180000
    expandRTE(entry, 1, 0, VAR_RETURNING_DEFAULT, -1, false, names, vars);
#else
    expandRTE(entry, 1, 0, -1, false, names, vars);
#endif
}

// Whether `test` holds for any node of a query or expression, subqueries included.
template <typename Test>
bool any_node(Node* tree, Test test) {
    struct Walker {
        static bool walk(Node* node, void* context) {
#if PG_VERSION_NUM >= 160000
            const auto self = walk;
#else
            const auto self = reinterpret_cast<bool (*)()>(reinterpret_cast<void (*)()>(walk));
#endif
            if (node == nullptr) {
                return false;
            }
            if ((*static_cast<Test*>(context))(node)) {
                return true;
            }
            return IsA(node, Query) ? query_tree_walker(castNode(Query, node), self, context, 0)
                                    : expression_tree_walker(node, self, context);
        }
    };
    return Walker::walk(tree, &test);
}

}  // namespace hierarchy::pg
