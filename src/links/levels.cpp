#include "links/shapes.h"

extern "C" {
#include "catalog/pg_collation.h"
}

namespace hierarchy::links {
namespace {

// A generated row has neither the source's row type nor its system columns.
void refuse_other_than_columns(const sql::Source& source, const char* reads) {
    const Query* query = source.analyze(reads);
    for (const Var* column : items_of<Var>(pull_vars_of_level(as_node(query->targetList), 0))) {
        if (column->varattno <= 0) {
            pg::refuse_argument(
                "with levels, a fragment cannot use the whole row or a system column",
                "Compute the value in the source.");
        }
    }
}

}  // namespace

Array<sql::Expression> read_levels(sql::Source& source, const char* text) {
    const auto levels = source.expressions("levels", text);
    sql::SelectList distinct;
    for (const sql::Expression& level : levels) {
        if (source.column_of(level) == nullptr) {
            pg::refuse_argument(
                psprintf("levels must be columns of the source, and %s is none", level.sql),
                "Compute the value in the source.");
        }
        if (distinct.add(level) != &level - levels.data()) {
            pg::refuse_argument(psprintf("levels names the column %s twice", level.sql));
        }
    }
    return levels;
}

sql::Expression level_name(const sql::Source& source, std::span<const sql::Expression> levels) {
    const int count = static_cast<int>(levels.size());
    const char* cases = sql::join(count, " ", [&](int i) {
        const sql::Expression& level = levels[count - 1 - i];
        return psprintf("WHEN %s IS DISTINCT FROM NULL THEN %s", level.sql,
                        sql::quote_string(source.column_of(level)->name));
    });
    return {psprintf("CASE %s END", cases), TEXTOID, -1, DEFAULT_COLLATION_OID};
}

sql::Source with_generated_rows(const sql::Source& source, std::span<const sql::Expression> levels,
                                const char* reads) {
    const int count = static_cast<int>(levels.size());
    if (count == 1) {
        return source;
    }
    refuse_other_than_columns(source, reads);
    sql::SelectList columns;
    for (const sql::Expression& level : levels) {
        columns.add(level);
    }
    const Bitmapset* read = source.columns_read_by(reads);
    for (const int i : members_of(read)) {
        columns.add(source.columns()[i].expression);
    }
    const auto upper = levels.first(count - 1);
    const char* prefixes = sql::join(count - 1, " UNION ", [&](int last) {
        const char* prefix = sql::join(count - 1, ", ", [&](int i) {
            const char* name = upper[i].sql;
            return i <= last ? name : psprintf("CASE WHEN false THEN %s END AS %s", name, name);
        });
        return psprintf("SELECT %s FROM hierarchy_upper WHERE %s IS DISTINCT FROM NULL", prefix,
                        upper[last].sql);
    });
    return source.with_from(psprintf(
        "(WITH hierarchy_rows AS MATERIALIZED (SELECT %s FROM %s),"
        " hierarchy_upper AS MATERIALIZED (SELECT DISTINCT %s FROM hierarchy_rows)"
        " SELECT * FROM hierarchy_rows UNION ALL SELECT *, %s FROM"
        " (%s EXCEPT SELECT %s FROM hierarchy_rows WHERE %s IS NOT DISTINCT FROM NULL) AS prefix)"
        " AS %s",
        columns.sql(), source.from(), sql::list_sql(upper),
        sql::join(columns.count() - count + 1, ", ", [](int) { return "NULL"; }), prefixes,
        sql::list_sql(upper), levels.back().sql,
        quote_identifier(source.alias() != nullptr ? source.alias() : "source")));
}

}  // namespace hierarchy::links
