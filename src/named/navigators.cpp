#include "named/navigators.h"

#include "generator/association.h"
#include "generator/query_text.h"
#include "navigator/navigate.h"
#include "pg/deparse.h"

namespace hierarchy::named {

void add_navigators(Builder& builder, const pg::Expression& node_id) {
    const Parameters& parameters = builder.parameters();
    const int key = parameters.count() + 1;
    const char* main = builder.name_of(role::kMain);
    const pg::Source source(parameters.values, "source",
                            key == 1 ? main : psprintf("%s(%s)", main, parameters.references()));

    pg::Expression column = node_id;
    column.sql = "node_id";
    const generator::KeyPart lookup{column, column,
                                    pg::KeyType::of(column.type, column.collation, column.sql)};
    const char* start_where = nullptr;
    pg::with_portable_settings([&] { start_where = lookup.parent_equals(psprintf("$%d", key)); });
    // An integer literal would not be taken for a smallint.
    const char* key_type = pg::type_name(lookup.type.type == INT2OID ? INT4OID : lookup.type.type);

    for (const std::string_view direction : {"descendants", "ancestors", "siblings"}) {
        const bool has_distances = direction != "siblings";
        const pg::Offers offers = navigator::offers_of(source, has_distances);
        builder.add_navigator(
            direction.data(),
            psprintf("key %s%s", key_type,
                     has_distances
                         ? ", distance_from integer DEFAULT NULL, distance_to integer DEFAULT NULL"
                         : ""),
            offers.all(),
            psprintf("SELECT * FROM %s(%s, %s%s, params => ROW(%s)) AS hierarchy(%s)",
                     builder.function(psprintf("hierarchy_%s", direction.data())),
                     builder.as_source(builder.named().main()), pg::quote_string(start_where),
                     has_distances ? psprintf(", $%d, $%d", key + 1, key + 2) : "",
                     parameters.references(1), generator::column_definitions(offers.all())));
    }
}

}  // namespace hierarchy::named
