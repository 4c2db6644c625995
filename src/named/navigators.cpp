#include "named/navigators.h"

#include "generator/query_text.h"
#include "named/commands.h"
#include "named/text.h"
#include "navigator/node_navigators.h"
#include "sql/columns.h"

extern "C" {
#include "access/transam.h"
}

namespace hierarchy::named {
namespace {

// How the typed functions take a key, and find its nodes.
struct Key {
    const char* type;
    const char* start_where;  // an expression of type text
    const char* values;       // the parameters that start_where adds
};

// A domain over an enum has no "=" of its own, and a function's result has no collation.
void add_equality(Text& text, const char* column, Oid column_type, const pg::KeyType& type,
                  int parameter) {
    text.add(column);
    if (column_type != type.type && type.type >= FirstNormalObjectId) {
        text.add("::").add_type(type.type);
    }
    if (OidIsValid(type.collation) && !get_collation_isdeterministic(type.collation)) {
        text.add_collation(type.collation);
    }
    text.add(" ").add_operator(type.equal).add(psprintf(" $%d", parameter));
}

pg::KeyType key_type_of(const pg::Expression& column) {
    return pg::KeyType::of(getBaseType(column.type), column.collation, "node_id");
}

// One function for bigint takes every integer, where overloads would make a placeholder ambiguous.
Oid widened(Oid type) {
    return type == INT2OID || type == INT4OID ? INT8OID : type;
}
Key simple_key(const pg::Expression& node_id, int parameter) {
    const pg::KeyType type = key_type_of(node_id);
    Text condition;
    add_equality(condition, "node_id", node_id.type, type, parameter);
    return {pg::type_name(widened(type.type)), condition.sql(), psprintf("$%d", parameter)};
}

// The view gives ROW(...) a type. A limit on a part's length stays only where it shapes the text.
// It names the source only so that a CASCADE takes it along.
Member add_key_view(Builder& builder, std::span<const generator::KeyPart> parts) {
    pg::Array<pg::Offer> fields;
    for (const generator::KeyPart& part : parts) {
        pg::Expression field = part.node;
        field.type = getBaseTypeAndTypmod(field.type, &field.typmod);
        field.type = widened(field.type);
        field.typmod = field.type == VARCHAROID ? -1 : field.typmod;
        field.collation = get_typcollation(field.type);
        fields.add({psprintf("part_%d", fields.count() + 1), field});
    }
    return builder.add_view(
        role::kKey, fields, "",
        psprintf("SELECT %s WHERE %s IS NULL",
                 pg::join(fields.count(), ", ",
                          [&](int i) {
                              const pg::Expression& field = fields[i].expression;
                              return psprintf("NULL::%s AS %s",
                                              pg::type_name(field.type, field.typmod),
                                              fields[i].name);
                          }),
                 builder.named().find(role::kSource)->constant()));
}

// node_id is the key's text, which varies with the session's settings and between equal values. So
// the parts are compared instead, wherever they are columns.
Key composite_key(Builder& builder, const generator::Definition& definition,
                  std::span<const pg::Offer> columns, bool can_use_parts, int parameter) {
    const auto& parts = definition.association.parts;
    Key key = simple_key(definition.association.node_id, parameter);
    key.type = add_key_view(builder, parts).identity();
    key.values = psprintf("$%d::pg_catalog.text", parameter);
    Text by_parts;
    const char* values = key.values;
    pg::Array<const char*> sortable;
    for (int i = 0; i < parts.count(); ++i) {
        const auto column = std::ranges::find_if(columns, [&](const pg::Offer& offer) {
            return offer.computed == pg::Offer::kRead &&
                   std::strcmp(offer.expression.sql, parts[i].node.sql) == 0;
        });
        if (!can_use_parts || column == columns.end()) {
            return key;
        }
        const pg::KeyType type = key_type_of(column->expression);
        add_equality(by_parts.add(i > 0 ? " AND " : ""), quote_identifier(column->name),
                     column->expression.type, type, parameter + 1 + i);
        if (OidIsValid(type.less)) {
            sortable.add(quote_identifier(column->name));
        }
        values = psprintf("%s, ($%d).part_%d", values, parameter, i + 1);
    }
    if (const Member* rows = builder.named().find(role::kRows);
        rows != nullptr && !sortable.empty()) {
        execute(psprintf("CREATE INDEX %s ON %s (%s)",
                         quote_identifier(psprintf("%s_parts", rows->name())), rows->identity(),
                         pg::join(sortable.count(), ", ", [&](int i) { return sortable[i]; })));
    }
    return {key.type,
            psprintf("CASE WHEN $%d IS NOT NULL THEN %s ELSE %s END", parameter, by_parts.sql(),
                     key.start_where),
            values};
}

// The sibling distance is an integer, as in ABAP SQL. Only ranks made by hand can need a bigint.
pg::Array<pg::Offer> columns_of(const pg::Source& source, bool has_distances) {
    pg::Array<pg::Offer> columns = navigator::offers_of(source, has_distances).all();
    for (pg::Offer& column : columns) {
        if (!has_distances && std::strcmp(column.name, pg::kSiblingDistanceName) == 0) {
            column.expression.type = INT4OID;
        }
    }
    return columns;
}

}  // namespace

void add_navigators(Builder& builder, const generator::Definition& definition,
                    std::span<const pg::Offer> listed, bool has_generated_nodes) {
    const Parameters& parameters = builder.parameters();
    const int place = parameters.count() + 1;
    const char* main = builder.name_of(role::kMain);
    const char* references = place == 1 ? "" : psprintf("%s, ", parameters.references());
    const pg::Source source(parameters.values, "source",
                            place == 1 ? main : psprintf("%s(%s)", main, parameters.references()));
    const char* main_text =
        Text().add_source(builder.named().main(), parameters.references()).sql();
    const bool is_composite = definition.levels.empty() && definition.association.parts.size() > 1;
    const Key key = is_composite
                        ? composite_key(builder, definition, listed, !has_generated_nodes, place)
                        : simple_key(definition.association.node_id, place);

    for (const std::string_view direction : {"descendants", "ancestors", "siblings"}) {
        const bool has_distances = direction != "siblings";
        const pg::Array<pg::Offer> columns = columns_of(source, has_distances);
        const char* declared =
            has_distances ? ", distance_from integer DEFAULT NULL, distance_to integer DEFAULT NULL"
                          : "";
        const char* distances = has_distances ? psprintf(", $%d, $%d", place + 1, place + 2) : "";
        const Member typed = builder.add_navigator(
            direction.data(), psprintf("key %s%s", key.type, declared), columns,
            psprintf("SELECT * FROM %s(%s, %s%s, params => ROW(%s%s)) AS hierarchy(%s)",
                     builder.function(psprintf("hierarchy_%s", direction.data())), main_text,
                     key.start_where, distances, references, key.values,
                     generator::column_definitions(columns)));

        // The server prefers text for an untyped argument, so this overload is never ambiguous.
        if (is_composite) {
            builder.add_navigator(direction.data(), psprintf("key text%s", declared), columns,
                                  psprintf("SELECT * FROM %s(%s$%d::%s%s)",
                                           pg::name_beside(typed.object.objectId, typed.name()),
                                           references, place, key.type, distances));
        }
    }
}

}  // namespace hierarchy::named
