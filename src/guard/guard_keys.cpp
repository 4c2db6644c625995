#include "guard/guard_keys.h"

#include "links/association.h"
#include "links/table_keys.h"
#include "sql/owner.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "utils/syscache.h"
}

namespace hierarchy::guard {
namespace {

List* with_schema(List* schemas, Oid schema) {
    if (schema == PG_CATALOG_NAMESPACE || isAnyTempNamespace(schema)) {
        return schemas;
    }
    return list_append_unique_oid(schemas, schema);
}

// A type such as citext has its operators beside it. Without them, nullif(up, code) would compare
// as text, and so not as it does for the table's readers.
List* schemas_of_types(Relation table) {
    List* schemas = NIL;
    for (int i = 0; i < RelationGetNumberOfAttributes(table); ++i) {
        const auto* column = TupleDescAttr(RelationGetDescr(table), i);
        if (column->attisdropped) {
            continue;
        }
        const Oid element = get_base_element_type(column->atttypid);
        const Oid type = getBaseType(OidIsValid(element) ? element : column->atttypid);
        if (get_typtype(type) == TYPTYPE_BASE) {
            schemas = with_schema(schemas, GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace,
                                                           ObjectIdGetDatum(type)));
        }
    }
    return schemas;
}

// A trigger's arguments have no names, so the generator's hints about keys would not parse there.
void add_key_hint() {
    if (geterrcode() == ERRCODE_UNDEFINED_COLUMN || geterrcode() == ERRCODE_AMBIGUOUS_COLUMN) {
        errhint(
            "Create the trigger again with the node key and the parent key, as in "
            "hierarchy_no_cycles('id', 'manager_id') or hierarchy_no_cycles('\"ID\"', "
            "'\"Boss\"').");
    }
}

void warn_of_choice(Relation table, const char* node, const char* parent) {
    static List* warned = NIL;
    const char* choice = psprintf("%u (%s) (%s)", RelationGetRelid(table), node, parent);
    if (list_member(warned, makeString(pstrdup(choice)))) {
        return;
    }
    pg::in_context(TopMemoryContext,
                   [&] { warned = lappend(warned, makeString(pstrdup(choice))); });
    ereport(WARNING, errcode(ERRCODE_AMBIGUOUS_COLUMN),
            errmsg("table \"%s\" has more than one foreign key to itself",
                   RelationGetRelationName(table)),
            errdetail("hierarchy_no_cycles guards the one from (%s) to (%s).", parent, node),
            errhint("Create the trigger again with its keys, as in hierarchy_no_cycles(%s, %s).",
                    quote_literal_cstr(node), quote_literal_cstr(parent)));
}

links::Association association_of(Relation table, sql::Source& source, const List* arguments) {
    const char* node = nullptr;
    const char* parent = nullptr;
    const Oid id = RelationGetRelid(table);
    if (arguments != NIL) {
        node = strVal(linitial(arguments));
        parent = strVal(lsecond(arguments));
    } else if (const auto first = links::first_of_rival_keys(id)) {
        // An error would stop every write to a table that has merely gained a foreign key.
        node = links::column_names(id, first->node);
        parent = links::column_names(id, first->parent);
        warn_of_choice(table, node, parent);
    }
    links::Association association;
    with_error_context([] { add_key_hint(); },
                       [&] { association = links::Association::of_keys(source, node, parent); });
    return association;
}

Node* analyze_part(const sql::Source& source, const sql::Expression& part) {
    const Query* query = source.analyze(part.sql);
    auto* tree = as_node(linitial_node(TargetEntry, query->targetList)->expr);
    if (query->hasSubLinks || pg::any_node(tree, [](Node* node) {
            return IsA(node, Var) && castNode(Var, node)->varattno <= 0;
        })) {
        refuse_key_form();
    }
    return tree;
}

// Whether the search path had a say in the part's calling that function.
bool is_found_by_path(Oid function, const sql::Source& source, const sql::Expression& part,
                      Node* tree) {
    const sql::Tokens tokens = sql::scan(part.sql);
    bool is_named = false;
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
        if (tokens[i + 1].is('(') && same_text(tokens[i].text, get_func_name(function))) {
            if (!tokens[i - 1].is('.')) {
                return true;
            }
            is_named = true;
        }
    }
    // It may stand behind an operator.
    bool differs = false;
    if (!is_named) {
        sql::with_setting("search_path", search_path_of(NIL),
                          [&] { differs = !equal(analyze_part(source, part), tree); });
    }
    return differs;
}

// Others may be able to create functions in a type's schema. One of theirs counts only if the key
// names it with its schema, so that it cannot take the place of the one that was meant.
void refuse_overloads(Relation table, const sql::Source& source, const sql::Expression& part,
                      Node* tree) {
    const List* schemas = schemas_of_types(table);
    for (const Oid function : oids_of(functions_in(tree))) {
        const Oid owner =
            GetSysCacheOid1(PROCOID, Anum_pg_proc_proowner, ObjectIdGetDatum(function));
        if (list_member_oid(schemas, get_func_namespace(function)) &&
            !has_privs_of_role(owner, table->rd_rel->relowner) &&
            is_found_by_path(function, source, part, tree)) {
            ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_FUNCTION),
                    errmsg("a key of hierarchy_no_cycles could mean function %s, which belongs to "
                           "another role",
                           get_func_name(function)),
                    errhint("Create the trigger again, and qualify the functions and operators in "
                            "its keys with their schemas."));
        }
    }
}

void add_part(KeyParts& key, Relation table, const sql::Source& source, const sql::Expression& part,
              const rows::KeyType& type) {
    Node* written = analyze_part(source, part);
    refuse_overloads(table, source, part, written);
    key.written = lappend(key.written, written);

    // Integers of any size are passed alike, so they need no cast, and an index can compare them.
    const auto is_integer = [](Oid id) { return id == INT2OID || id == INT4OID || id == INT8OID; };
    const bool needs_cast = !is_integer(type.type) || !is_integer(getBaseType(part.type));
    key.compared =
        lappend(key.compared, needs_cast ? analyze_part(source, part.cast_to(type.type)) : written);
}

}  // namespace

Keys Keys::of(Relation table, const List* arguments) {
    if (arguments != NIL && list_length(arguments) != 2) {
        pg::refuse_argument("hierarchy_no_cycles takes node_id and parent_id, or no arguments",
                            "Write a composite key as one string, such as 'tenant, id'.");
    }
    Keys keys;
    const sql::Owner owner{.role = table->rd_rel->relowner,
                           .may_read_row_security = true,
                           .may_call_functions = false};
    sql::as_owner(owner, [&] {
        sql::set_for_now("search_path", search_path_of(schemas_of_types(table)));
        sql::set_for_now("standard_conforming_strings", "on");
        sql::set_for_now("transform_null_equals", "off");
        sql::Source source(
            {}, "source",
            quote_qualified_identifier(get_namespace_name(RelationGetNamespace(table)),
                                       RelationGetRelationName(table)));
        const links::Association association = association_of(table, source, arguments);
        for (const links::KeyPart& part : association.parts) {
            keys.types.add(part.type);
            add_part(keys.node, table, source, part.node, part.type);
            add_part(keys.parent, table, source, part.parent, part.type);
        }
    });
    return keys;
}

List* Keys::schemas_for_bodies(Relation table) const {
    List* schemas = schemas_of_types(table);
    for (const Oid function : oids_of(functions_in(all_parts()))) {
        schemas = with_schema(schemas, get_func_namespace(function));
    }
    return with_schema(schemas, RelationGetNamespace(table));
}

List* functions_in(Node* expression) {
    List* functions = NIL;
    pg::any_node(expression, [&](Node* node) {
        return check_functions_in_node(
            node,
            [](Oid function, void* found) {
                List*& list = *static_cast<List**>(found);
                list = list_append_unique_oid(list, function);
                return false;
            },
            static_cast<void*>(&functions));
    });
    return functions;
}

const char* search_path_of(const List* schemas) {
    const char* path = "pg_catalog";
    for (const Oid schema : oids_of(schemas)) {
        path = psprintf("%s, %s", path, quote_identifier(get_namespace_name(schema)));
    }
    return psprintf("%s, pg_temp", path);
}

void refuse_key_form() {
    ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
            errmsg("the keys of hierarchy_no_cycles must be columns, or immutable expressions "
                   "of columns"));
}

}  // namespace hierarchy::guard
