#include "guard/guard_keys.h"

#include "links/association.h"
#include "links/table_keys.h"
#include "sql/owner.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "utils/ruleutils.h"
#include "utils/syscache.h"
}

namespace hierarchy::guard {
namespace {

// What a key is analysed in.
struct KeyScope {
    const GuardCall& guard;
    Relation table;
    sql::Source& source;
};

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
void add_key_hint(const GuardCall& guard) {
    if (geterrcode() == ERRCODE_UNDEFINED_COLUMN || geterrcode() == ERRCODE_AMBIGUOUS_COLUMN) {
        errhint("Create the trigger again with the node key and the parent key, as in %s or %s.",
                guard.with_keys("'id', 'manager_id'"), guard.with_keys(R"('"ID"', '"Boss"')"));
    }
}

void warn_of_choice(const GuardCall& guard, Relation table, const char* node, const char* parent) {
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
            errdetail("%s guards the one from (%s) to (%s).", guard.function, parent, node),
            errhint("Create the trigger again with its keys, as in %s.",
                    guard.with_keys(
                        psprintf("%s, %s", quote_literal_cstr(node), quote_literal_cstr(parent)))));
}

// One for each parent key.
Array<links::Association> associations_in(const KeyScope& scope) {
    Array<links::Association> associations;
    const auto add = [&](const char* node, const char* parent) {
        with_error_context(
            [&] { add_key_hint(scope.guard); },
            [&] { associations.add(links::Association::of_keys(scope.source, node, parent)); });
    };
    const List* keys = scope.guard.keys;
    const Oid id = RelationGetRelid(scope.table);
    if (keys != NIL) {
        for (int i = 1; i < list_length(keys); ++i) {
            add(strVal(linitial(keys)), strVal(list_nth(keys, i)));
        }
    } else if (const auto first = links::first_of_rival_keys(id)) {
        // An error would stop every write to a table that has merely gained a foreign key.
        const char* node = links::column_names(id, first->node);
        const char* parent = links::column_names(id, first->parent);
        warn_of_choice(scope.guard, scope.table, node, parent);
        add(node, parent);
    } else {
        add(nullptr, nullptr);
    }
    return associations;
}

bool is_integer(Oid type) {
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

// All the keys are held in one type, so every parent key must be compared with the node key alike.
rows::KeyType common_type(const GuardCall& guard, const rows::KeyType& one,
                          const rows::KeyType& other) {
    if (is_integer(one.type) && is_integer(other.type)) {
        return get_typlen(one.type) >= get_typlen(other.type) ? one : other;
    }
    const auto shown = [](const rows::KeyType& type) {
        const char* name = format_type_be(type.type);
        return OidIsValid(type.collation) && !get_collation_isdeterministic(type.collation)
                   ? psprintf("%s COLLATE %s", name, generate_collation_name(type.collation))
                   : name;
    };
    if (one.equal != other.equal || !agree_on_equality(one.collation, other.collation)) {
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the parent keys of %s must all be compared with node_id in one type",
                       guard.function),
                errdetail("One is compared as %s, and another as %s.", shown(one), shown(other)),
                errhint("Create the trigger again, and cast the keys to one type and collation."));
    }
    return one;
}

Node* analyze_part(const KeyScope& scope, const sql::Expression& part) {
    const Query* query = scope.source.analyze(part.sql);
    auto* tree = as_node(linitial_node(TargetEntry, query->targetList)->expr);
    if (query->hasSubLinks || pg::any_node(tree, [](Node* node) {
            return IsA(node, Var) && castNode(Var, node)->varattno <= 0;
        })) {
        refuse_key_form(scope.guard.function);
    }
    return tree;
}

// Whether the search path had a say in the part's calling that function.
bool is_found_by_path(Oid function, const KeyScope& scope, const sql::Expression& part,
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
                          [&] { differs = !equal(analyze_part(scope, part), tree); });
    }
    return differs;
}

// Others may be able to create functions in a type's schema. One of theirs counts only if the key
// names it with its schema, so that it cannot take the place of the one that was meant.
void refuse_overloads(const KeyScope& scope, const sql::Expression& part, Node* tree) {
    const List* schemas = schemas_of_types(scope.table);
    for (const Oid function : oids_of(functions_in(tree))) {
        const Oid owner =
            GetSysCacheOid1(PROCOID, Anum_pg_proc_proowner, ObjectIdGetDatum(function));
        if (list_member_oid(schemas, get_func_namespace(function)) &&
            !has_privs_of_role(owner, scope.table->rd_rel->relowner) &&
            is_found_by_path(function, scope, part, tree)) {
            ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_FUNCTION),
                    errmsg("a key of %s could mean function %s, which belongs to another role",
                           scope.guard.function, get_func_name(function)),
                    errhint("Create the trigger again, and qualify the functions and operators in "
                            "its keys with their schemas."));
        }
    }
}

void add_part(KeyParts& key, const KeyScope& scope, const sql::Expression& part,
              const rows::KeyType& type) {
    Node* written = analyze_part(scope, part);
    refuse_overloads(scope, part, written);
    key.written = lappend(key.written, written);

    // Integers of any size are passed alike, so they need no cast, and an index can compare them.
    const bool needs_cast = !is_integer(type.type) || !is_integer(getBaseType(part.type));
    key.compared =
        lappend(key.compared, needs_cast ? analyze_part(scope, part.cast_to(type.type)) : written);
}

}  // namespace

GuardCall GuardCall::of(const char* function, List* arguments) {
    GuardCall guard{"hierarchy_no_cycles", std::nullopt, arguments};
    if (same_text(function, "hierarchy_max_depth")) {
        const std::string_view text = arguments == NIL ? "" : strVal(linitial(arguments));
        int32 depth = -1;
        if (std::from_chars(text.begin(), text.end(), depth).ptr != text.end() || depth < 0) {
            pg::refuse_argument(
                psprintf("the first argument of %s must be a number of links, from 0 to %d",
                         function, PG_INT32_MAX),
                "Create the trigger again, as in hierarchy_max_depth(3) or hierarchy_max_depth(3, "
                "'id', 'manager_id').");
        }
        guard = {function, depth, list_copy_tail(arguments, 1)};
    }
    // The parts of a composite key, given one by one, would pass for several parent keys.
    const int count = list_length(guard.keys);
    if (count == 1 ||
        (count > 2 && list_member(list_copy_tail(guard.keys, 1), linitial(guard.keys)))) {
        pg::refuse_argument(
            psprintf("%s takes node_id and one or more other keys as its parents, or no keys",
                     guard.function),
            "Write a composite key as one string, such as 'tenant, id'.");
    }
    return guard;
}

const char* GuardCall::with_keys(const char* list) const {
    return psprintf("%s(%s%s)", function, max_depth.has_value() ? psprintf("%u, ", *max_depth) : "",
                    list);
}

Keys Keys::of(Relation table, const GuardCall& guard) {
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
        const KeyScope scope{guard, table, source};
        const Array<links::Association> associations = associations_in(scope);
        for (int side = 0; side <= associations.count(); ++side) {
            keys.sides.add({});
        }
        for (int i = 0; i < associations[0].parts.count(); ++i) {
            rows::KeyType type = associations[0].parts[i].type;
            for (const links::Association& other : std::span(associations).subspan(1)) {
                type = common_type(guard, type, other.parts[i].type);
            }
            keys.types.add(type);
            add_part(keys.sides[0], scope, associations[0].parts[i].node, type);
            for (int parent = 0; parent < associations.count(); ++parent) {
                add_part(keys.sides[parent + 1], scope, associations[parent].parts[i].parent, type);
            }
        }
    });
    return keys;
}

Node* Keys::all_parts() const {
    List* parts = NIL;
    for (const KeyParts& side : sides) {
        parts = list_concat(parts, side.compared);
    }
    return as_node(parts);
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

bool agree_on_equality(Oid collation, Oid other) {
    return collation == other ||
           (get_collation_isdeterministic(collation) && get_collation_isdeterministic(other));
}

void refuse_key_form(const char* guard) {
    ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
            errmsg("the keys of %s must be columns, or immutable expressions of columns", guard));
}

}  // namespace hierarchy::guard
