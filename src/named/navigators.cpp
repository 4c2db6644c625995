#include "named/navigators.h"

#include "generator/query_text.h"
#include "named/text.h"
#include "navigator/node_navigators.h"
#include "rows/key_type.h"
#include "sql/columns.h"

extern "C" {
#include "access/transam.h"
}

namespace hierarchy::named {
namespace {

// A domain over an enum has no "=" of its own, and a function's result has no collation.
const char* condition_on(const pg::Expression& node_id, const pg::KeyType& type, int parameter) {
    Text text;
    text.add("node_id");
    if (node_id.type != type.type && type.type >= FirstNormalObjectId) {
        text.add("::").add_type(type.type);
    }
    if (OidIsValid(type.collation) && !get_collation_isdeterministic(type.collation)) {
        text.add_collation(type.collation);
    }
    return text.add(" ").add_operator(type.equal).add(psprintf(" $%d", parameter)).sql();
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

void add_navigators(Builder& builder, const pg::Expression& node_id) {
    const Parameters& parameters = builder.parameters();
    const int key = parameters.count() + 1;
    const char* main = builder.name_of(role::kMain);
    const pg::Source source(parameters.values, "source",
                            key == 1 ? main : psprintf("%s(%s)", main, parameters.references()));

    const auto type = pg::KeyType::of(getBaseType(node_id.type), node_id.collation, "node_id");
    const char* start_where = condition_on(node_id, type, key);
    const char* main_text =
        Text().add_source(builder.named().main(), parameters.references()).sql();
    // An integer literal would not be taken for a smallint.
    const char* key_type = pg::type_name(type.type == INT2OID ? INT4OID : type.type);

    for (const std::string_view direction : {"descendants", "ancestors", "siblings"}) {
        const bool has_distances = direction != "siblings";
        const pg::Array<pg::Offer> columns = columns_of(source, has_distances);
        builder.add_navigator(
            direction.data(),
            psprintf("key %s%s", key_type,
                     has_distances
                         ? ", distance_from integer DEFAULT NULL, distance_to integer DEFAULT NULL"
                         : ""),
            columns,
            psprintf("SELECT * FROM %s(%s, %s%s, params => ROW(%s)) AS hierarchy(%s)",
                     builder.function(psprintf("hierarchy_%s", direction.data())), main_text,
                     start_where, has_distances ? psprintf(", $%d, $%d", key + 1, key + 2) : "",
                     parameters.references(1), generator::column_definitions(columns)));
    }
}

}  // namespace hierarchy::named
