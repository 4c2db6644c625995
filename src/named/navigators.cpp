#include "named/navigators.h"

#include "generator/query_text.h"
#include "input/hierarchy_input.h"
#include "sql/columns.h"
#include "sql/commands.h"
#include "stored/text.h"

extern "C" {
#include "access/transam.h"
#include "parser/parse_coerce.h"
#include "utils/ruleutils.h"
}

namespace hierarchy::named {
namespace {

// How the typed functions take a key, and find its nodes.
struct KeyArgument {
    const char* type;
    const char* start_where;  // an expression of type text
    const char* values;       // the parameters that start_where adds
};

// A domain over an enum has no "=" of its own, and a function's result has no collation.
void add_equality(stored::Text& text, const char* column, Oid column_type,
                  const rows::KeyType& type, int parameter) {
    text.add(column);
    if (column_type != type.type && type.type >= FirstNormalObjectId) {
        text.add("::").add_type(type.type);
    }
    if (OidIsValid(type.collation) && !get_collation_isdeterministic(type.collation)) {
        text.add_collation(type.collation);
    }
    text.add(" ").add_operator(type.equal).add(psprintf(" $%d", parameter));
}

// A column of the hierarchy, with the collation in which its keys were matched. That may have come
// from the parent's column.
rows::KeyType key_type_of(const sql::Expression& column, Oid matched_in) {
    const bool keeps_own = !OidIsValid(column.collation) || !OidIsValid(matched_in) ||
                           get_collation_isdeterministic(matched_in);
    return rows::KeyType::of(column.type, keeps_own ? column.collation : matched_in, "node_id");
}

const char* collate(Oid collation) {
    return OidIsValid(collation) && !get_collation_isdeterministic(collation)
               ? psprintf(" COLLATE %s", generate_collation_name(collation))
               : "";
}

void index_parts(const Builder& builder, const char* parts) {
    if (const stored::Member* rows = builder.named().find(stored::role::kRows)) {
        sql::execute(psprintf("CREATE INDEX %s ON %s (%s)",
                              quote_identifier(psprintf("%s_parts", rows->name())),
                              rows->identity(), parts));
    }
}

// One function for bigint takes every integer, where overloads would make a placeholder ambiguous.
Oid widened(Oid type) {
    return type == INT2OID || type == INT4OID ? INT8OID : type;
}

KeyArgument simple_key(const Builder& builder, const links::Definition& definition, int parameter) {
    const sql::Expression& node_id = definition.association.node_id;
    const rows::KeyType type = key_type_of(
        node_id,
        definition.levels.empty() ? definition.association.parts[0].type.collation : InvalidOid);
    if (type.collation != node_id.collation) {
        index_parts(builder, psprintf("node_id%s", collate(type.collation)));
    }
    stored::Text condition;
    add_equality(condition, "node_id", node_id.type, type, parameter);
    return {sql::type_name(widened(type.type)), condition.sql(), psprintf("$%d", parameter)};
}

// A part as the typed functions take it. It must hold a parent's part too, as a generated root has
// that for its key. It has no precision, which would round one key to another.
sql::Expression field_of(const links::KeyPart& part) {
    const bool is_string = TypeCategory(part.type.type) == TYPCATEGORY_STRING &&
                           TypeCategory(part.node.type) == TYPCATEGORY_STRING;
    const Oid type = widened(is_string ? getBaseType(part.node.type) : part.type.type);
    const bool has_collation = collate(part.type.collation)[0] != '\0';
    return {nullptr, type, -1, has_collation ? part.type.collation : get_typcollation(type)};
}

// The view gives ROW(...) a type. It names the source only so that a CASCADE takes it along.
stored::Member add_key_view(Builder& builder, std::span<const links::KeyPart> parts) {
    Array<rows::Offer> fields;
    for (const links::KeyPart& part : parts) {
        fields.add({psprintf("part_%d", fields.count() + 1), field_of(part)});
    }
    const char* list = sql::join_all(fields, ", ", [](const rows::Offer& field) {
        return psprintf("NULL::%s%s AS %s", sql::type_name(field.expression.type),
                        collate(field.expression.collation), field.name);
    });
    const char* source = builder.named().find(stored::role::kSource)->constant();
    return builder.add_view(stored::role::kKey, fields, "",
                            psprintf("SELECT %s WHERE %s IS NULL", list, source));
}

bool is_composite(const links::Definition& definition) {
    return definition.levels.empty() && definition.association.parts.size() > 1;
}

// node_id is the key's text. The parts are compared instead where they are columns, which they are
// not for an expression or a generated root. There, and for a key with a NULL part, node_id is
// compared: as text if equal keys have one text, and else read back into its parts.
KeyArgument composite_key(Builder& builder, const links::Definition& definition,
                          std::span<const rows::Offer> columns, bool has_generated_nodes,
                          int parameter) {
    const auto& parts = definition.association.parts;
    const stored::Member view = add_key_view(builder, parts);
    const bool is_stored = builder.named().is_materialized();
    const bool parses = parses_key(definition, is_stored);
    const auto by_node_id = [&](stored::Text text) {
        text.add("node_id");
        if (parses) {
            text.add("::").add_type(get_rel_type_id(view.id()));
        }
        return text.add(psprintf(" OPERATOR(pg_catalog.=) $%d", parameter));
    };
    KeyArgument key{view.identity(), by_node_id({}).sql(),
                    psprintf("$%d::pg_catalog.text", parameter)};
    if (parses) {
        // A view's node_id is written under the reader's settings, so the key goes the same way.
        key.values =
            is_stored ? psprintf("$%d", parameter) : psprintf("%s::%s", key.values, key.type);
    } else if (has_generated_nodes) {
        return key;
    }

    stored::Text by_parts;
    const char* values = key.values;
    const char* first = nullptr;
    Array<const char*> sortable;
    for (int i = 0; i < parts.count(); ++i) {
        const auto column = std::ranges::find_if(columns, [&](const rows::Offer& offer) {
            return offer.computed == rows::Offer::kRead && offer.expression.is(parts[i].node);
        });
        if (column == columns.end()) {
            return key;
        }
        const char* name = quote_identifier(column->name);
        if (i == 0) {
            first = name;
        }
        const rows::KeyType type = key_type_of(column->expression, parts[i].type.collation);
        add_equality(by_parts.add(i > 0 ? " AND " : ""), name, column->expression.type, type,
                     parameter + 1 + i);
        if (OidIsValid(type.less)) {
            sortable.add(psprintf("%s%s", name, collate(type.collation)));
        }
        values = psprintf("%s, ($%d).part_%d", values, parameter, i + 1);
    }
    if (!sortable.empty()) {
        index_parts(builder, sql::join_all(sortable, ", "));
    }
    if (has_generated_nodes) {
        by_parts = by_node_id(by_parts.add(psprintf(" OR %s IS NULL AND ", first)));
    }
    return {key.type,
            psprintf("CASE WHEN $%d IS NOT NULL THEN %s ELSE %s END", parameter, by_parts.sql(),
                     key.start_where),
            values};
}

// The sibling distance is an integer, as in ABAP SQL. Only ranks made by hand can need a bigint.
Array<rows::Offer> columns_of(const sql::Source& source, bool has_distances) {
    Array<rows::Offer> columns = input::offers_of(source, has_distances).all();
    for (rows::Offer& column : columns) {
        if (!has_distances && same_text(column.name, sql::kSiblingDistanceName)) {
            column.expression.type = INT4OID;
        }
    }
    return columns;
}

}  // namespace

bool parses_key(const links::Definition& definition, bool is_stored) {
    const auto has_many_texts = [&](const links::KeyPart& part) {
        const sql::Expression field = field_of(part);
        const bool heeds_settings =
            field.type == BYTEAOID || TypeCategory(field.type) == TYPCATEGORY_DATETIME;
        return (is_stored && heeds_settings) ||
               (field.type != BOOLOID && !rows::is_equal_by_bytes(field.type, field.collation));
    };
    return is_composite(definition) &&
           std::ranges::any_of(definition.association.parts, has_many_texts);
}

bool parses_key(const stored::Named& named) {
    const stored::Member* view = named.find(stored::role::kKey);
    const stored::Member* typed = named.find(stored::role::kNavigator);
    return view != nullptr && typed != nullptr &&
           pg::any_node(stored::parsed_body(typed->id()), [&](Node* node) {
               return IsA(node, Const) && castNode(Const, node)->consttype == REGTYPEOID &&
                      DatumGetObjectId(castNode(Const, node)->constvalue) ==
                          get_rel_type_id(view->id());
           });
}

void add_navigators(Builder& builder, const links::Definition& definition,
                    std::span<const rows::Offer> listed, bool has_generated_nodes) {
    const Parameters& parameters = builder.parameters();
    const int place = parameters.count() + 1;
    const char* main = builder.name_of(stored::role::kMain);
    const char* references = place == 1 ? "" : psprintf("%s, ", parameters.references());
    const sql::Source source(parameters.values, "source",
                             place == 1 ? main : psprintf("%s(%s)", main, parameters.references()));
    const char* main_text =
        stored::Text().add_source(builder.named().main(), parameters.references()).sql();
    const KeyArgument key = is_composite(definition) ? composite_key(builder, definition, listed,
                                                                     has_generated_nodes, place)
                                                     : simple_key(builder, definition, place);

    for (const std::string_view direction : {"descendants", "ancestors", "siblings"}) {
        const bool has_distances = direction != "siblings";
        const Array<rows::Offer> columns = columns_of(source, has_distances);
        const char* declared =
            has_distances ? ", distance_from integer DEFAULT NULL, distance_to integer DEFAULT NULL"
                          : "";
        const char* distances = has_distances ? psprintf(", $%d, $%d", place + 1, place + 2) : "";
        const stored::Member typed = builder.add_navigator(
            direction.data(), psprintf("key %s%s", key.type, declared), columns,
            psprintf("SELECT * FROM %s(%s, %s%s, params => ROW(%s%s)) AS hierarchy(%s)",
                     builder.function(psprintf("hierarchy_%s", direction.data())), main_text,
                     key.start_where, distances, references, key.values,
                     generator::column_definitions(columns)));

        // The server prefers text for an untyped argument, so this overload is never ambiguous.
        if (is_composite(definition)) {
            builder.add_navigator(direction.data(), psprintf("key text%s", declared), columns,
                                  psprintf("SELECT * FROM %s(%s$%d::%s%s)",
                                           sql::name_beside(typed.id(), typed.name()), references,
                                           place, key.type, distances));
        }
    }
}

}  // namespace hierarchy::named
