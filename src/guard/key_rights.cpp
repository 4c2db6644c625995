// Decides whether a guard's keys may be evaluated for the current writer.
//
// The guard evaluates them on every row that it meets, with the writer's rights. A key that the
// table's owner has chosen, by making it a column or by indexing it, may meet rows that are hidden
// from the writer. Any other could give their values away, in an error or to a function.
#include "guard/guard_keys.h"

#include "pg/catalogs.h"
#include "pg/versions.h"
#include "sql/deparse.h"

extern "C" {
#include "access/sysattr.h"
#include "catalog/partition.h"
#include "catalog/pg_language.h"
#include "utils/rls.h"
#include "utils/ruleutils.h"
}

namespace hierarchy::guard {
namespace {

// The expressions that the table's indexes compute for every row. Unlike the server's cached ones
// they are not folded, so a key can be compared with them before any of it has run.
List* indexed_expressions(Relation table) {
    List* expressions = NIL;
    for (const Oid index : oids_of(RelationGetIndexList(table))) {
        const auto stored = pg::cached_value(INDEXRELID, index, Anum_pg_index_indexprs);
        if (stored.has_value() && get_index_isvalid(index) &&
            !pg::cached_value(INDEXRELID, index, Anum_pg_index_indpred).has_value()) {
            const auto* own = static_cast<List*>(stringToNode(TextDatumGetCString(*stored)));
            for (const Node* expression : items_of<Node>(own)) {
                expressions = lappend(expressions, without_relabeling(expression));
            }
        }
    }
    return expressions;
}

bool is_indexed(Node* part, Relation table, const List* leaves) {
    bool is_everywhere = true;
    for (const Oid id : oids_of(leaves)) {
        Relation leaf = table_open(id, NoLock);
        const List* own = map_partition_varattnos(lappend(NIL, part), 1, leaf, table);
        is_everywhere = is_everywhere && list_member(indexed_expressions(leaf), linitial(own));
        table_close(leaf, NoLock);
    }
    return is_everywhere;
}

// A column, or a root's marker taken out of one, as by nullif(up, 0). Where the comparison is
// leakproof, that tells no more of a hidden row than columns do.
bool is_as_safe_as_column(Node* part) {
    if (!IsA(part, NullIfExpr)) {
        return IsA(part, Var);
    }
    const auto* test = castNode(NullIfExpr, part);
    const Node* marker = without_relabeling(lsecond(test->args));
    return get_func_leakproof(test->opfuncid) &&
           IsA(without_relabeling(linitial(test->args)), Var) &&
           (IsA(marker, Const) || IsA(marker, Var));
}

// The parts that the owner has not chosen. So it is with a cast to a type that is no side's
// nor the server's, since anyone may define such a cast.
List* parts_not_chosen_by_owner(const Keys& keys, Relation table, const List* leaves) {
    List* parts = NIL;
    for (int i = 0; i < keys.types.count(); ++i) {
        const Oid type = keys.types[i].type;
        const auto has_type = [&](const KeyParts& key) {
            return getBaseType(exprType(static_cast<Node*>(list_nth(key.written, i)))) == type;
        };
        const bool is_known_type =
            type < FirstNormalObjectId || std::ranges::any_of(keys.sides, has_type);
        for (const KeyParts& key : keys.sides) {
            Node* part =
                without_relabeling(list_nth(is_known_type ? key.written : key.compared, i));
            if (!is_as_safe_as_column(part) && !is_indexed(part, table, leaves)) {
                parts = lappend(parts, part);
            }
        }
    }
    return parts;
}

// Whether the names in the function's body may be looked up on its caller's search path.
bool follows_search_path(Oid function) {
    const Oid language = GetSysCacheOid1(PROCOID, Anum_pg_proc_prolang, ObjectIdGetDatum(function));
    if (function < FirstNormalObjectId || language == ClanguageId ||
        language == INTERNALlanguageId) {
        return false;
    }
    const auto settings = pg::cached_value(PROCOID, function, Anum_pg_proc_proconfig);
    return !settings.has_value() ||
           std::strstr(pg::as_text(*settings, TEXTARRAYOID), "search_path=") == nullptr;
}

// A writer who can add to a schema on that path could have a function of its own called.
Objection objection_to_bodies(const Keys& keys, Relation table) {
    const List* schemas = keys.schemas_for_bodies(table);
    for (const Oid function : oids_of(functions_in(keys.all_parts()))) {
        for (const Oid schema : oids_of(schemas)) {
            if (pg::has_schema_privilege(schema, ACL_CREATE) && follows_search_path(function)) {
                return {psprintf("Function %s looks up names in schema \"%s\", where the role can "
                                 "create objects.",
                                 get_func_name(function), get_namespace_name(schema)),
                        "Give the function a search path of its own, with ALTER FUNCTION ... SET "
                        "search_path."};
            }
        }
    }
    return {};
}

// The names were looked up as the owner, which must not open a schema to the writer.
Objection objection_to_schemas(List* parts) {
    for (const Oid function : oids_of(functions_in(as_node(parts)))) {
        if (const Oid schema = get_func_namespace(function);
            !pg::has_schema_privilege(schema, ACL_USAGE)) {
            return {psprintf("A key calls function %s, and the role may not use its schema \"%s\".",
                             get_func_name(function), get_namespace_name(schema)),
                    "Grant USAGE on the schema, or have the table's owner index the key."};
        }
    }
    return {};
}

}  // namespace

Objection objection_to(const Keys& keys, Relation table, const List* leaves) {
    const Oid id = RelationGetRelid(table);
    List* parts = parts_not_chosen_by_owner(keys, table, leaves);
    if (may_read_all_rows(id, columns_in(keys.all_parts()))) {
        return objection_to_schemas(parts);
    }
    if (parts == NIL) {
        return objection_to_bodies(keys, table);
    }
    const char* list = nullptr;
    sql::with_portable_settings([&] {
        List* context = deparse_context_for(RelationGetRelationName(table), id);
        list = sql::join(list_length(parts), ", ", [&](int i) {
            return psprintf("(%s)", deparse_expression(static_cast<Node*>(list_nth(parts, i)),
                                                       context, false, false));
        });
    });
    return {
        "A key is an expression that no index has, and the role may not read the keys' columns "
        "in every row.",
        psprintf("Have the table's owner run CREATE INDEX ON %s (%s).",
                 quote_qualified_identifier(get_namespace_name(RelationGetNamespace(table)),
                                            RelationGetRelationName(table)),
                 list)};
}

bool may_read_all_rows(Oid table, const Bitmapset* columns) {
    bool may_read = true;
    for (const int i : members_of(columns)) {
        may_read = may_read && pg_attribute_aclcheck(table, i + FirstLowInvalidHeapAttributeNumber,
                                                     GetUserId(), ACL_SELECT) == ACLCHECK_OK;
    }
    return (may_read || pg_class_aclcheck(table, GetUserId(), ACL_SELECT) == ACLCHECK_OK) &&
           check_enable_rls(table, InvalidOid, true) != RLS_ENABLED;
}

Bitmapset* columns_in(Node* expression) {
    Bitmapset* columns = nullptr;
    pull_varattnos(expression, 1, &columns);
    return columns;
}

}  // namespace hierarchy::guard
