#include "named/source_object.h"

#include "generator/levels.h"
#include "generator/query_text.h"
#include "named/text.h"
#include "sql/deparse.h"

namespace hierarchy::named {
namespace {

bool is_of_source(const pg::Source& source, const pg::Offer& offer) {
    if (offer.computed == pg::Offer::kRead) {
        return true;
    }
    const pg::Column* column =
        offer.expression.sql == nullptr ? nullptr : source.column_of(offer.expression);
    return column != nullptr && std::strcmp(column->name, offer.name) == 0;
}

void check_query(const Builder& builder, Query* query) {
    if (!builder.is_temporary() && isQueryUsingTempRelation(query)) {
        ereport(ERROR, errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                errmsg("a hierarchy over a temporary table must be temporary too"),
                errhint("Name it \"pg_temp.name\"."));
    }
    const bool hides_source = pg::any_node(reinterpret_cast<Node*>(query), [](Node* node) {
        if (!IsA(node, FuncExpr) ||
            pg::Registration::find(castNode(FuncExpr, node)->funcid) == nullptr) {
            return false;
        }
        const auto* source = static_cast<Node*>(linitial(castNode(FuncExpr, node)->args));
        return exprType(source) == TEXTOID &&
               !pg::any_node(const_cast<Node*>(source), [](Node* part) {
                   return IsA(part, Const) && castNode(Const, part)->consttype == REGCLASSOID;
               });
    });
    if (hides_source) {
        ereport(WARNING, errmsg("the source calls a hierarchy function on a source in a string"),
                errdetail("PostgreSQL cannot see what the string names, so renaming or dropping "
                          "that will break this hierarchy."),
                errhint("Build on a table, a view or another named hierarchy."));
    }
}

bool has_own_collation(const pg::Offer& column) {
    return OidIsValid(column.expression.collation) &&
           column.expression.collation != get_typcollation(column.expression.type);
}

// A function's result has no collations, so they are put back where it is read.
const char* source_argument(const Builder& builder, const Member& member,
                            const pg::Array<pg::Offer>& columns) {
    Text text;
    if (member.is_function() && std::ranges::any_of(columns, has_own_collation)) {
        for (const pg::Offer& column : columns) {
            const char* name = quote_identifier(column.name);
            text.add(&column == columns.begin() ? "SELECT " : ", ").add(name);
            if (has_own_collation(column)) {
                text.add_collation(column.expression.collation).add(" AS ").add(name);
            }
        }
        text.add(" FROM ");
    }
    return text.add_source(member, builder.parameters().references()).sql();
}

pg::Offer* find_column(pg::Array<pg::Offer>& columns, const pg::Expression& expression) {
    return std::ranges::find_if(columns, [&](const pg::Offer& column) {
        return std::strcmp(column.expression.sql, expression.sql) == 0;
    });
}

const char* new_column_name(const pg::Source& source, int& number) {
    const char* name = nullptr;
    do {
        name = psprintf("%s%d", kAddedPrefix.data(), ++number);
    } while (source.find(name) != nullptr);
    return name;
}

// The generator's arguments that hold SQL, in terms of `columns`.
const char* fragments_over(pg::Array<pg::Offer>& columns, generator::Definition definition) {
    const auto name_of = [&](const pg::Expression& expression) {
        return quote_identifier(find_column(columns, expression)->name);
    };
    // The order may name an operator, so it is no plain string.
    const pg::Array<pg::SortKey> keys = std::exchange(definition.order, {});
    Text order;
    for (const pg::SortKey& key : keys) {
        order.add(&key == keys.begin() ? "" : ", ").add(name_of(key.expression));
        if (const char* options = pg::sort_options(key); std::strstr(options, "USING") == nullptr) {
            order.add(options);
        } else {
            order.add(" USING ").add_operator(key.less);
            order.add(key.nulls_first ? " NULLS FIRST" : " NULLS LAST");
        }
    }
    pg::Array<const char*> names;
    for (const pg::Expression& expression : generator::expressions_of(definition)) {
        names.add(name_of(expression));
    }
    return psprintf("%s%s", generator::fragment_arguments(definition, names),
                    keys.empty()
                        ? ""
                        : generator::named_argument(generator::kNames[generator::kSiblingsOrderBy],
                                                    order.sql()));
}

}  // namespace

pg::Array<pg::Offer> source_columns(const generator::Definition& definition,
                                    std::span<const pg::Offer> columns) {
    pg::Array<pg::Offer> own;
    for (const pg::Offer& column : columns) {
        if (is_of_source(*definition.source, column)) {
            own.add(column);
        }
    }
    // hierarchy_level_name shows these names, so they stay even where they clash.
    for (const pg::Expression& level : definition.levels) {
        if (pg::Offer* column = find_column(own, level); column != own.end()) {
            column->name = definition.source->column_of(level)->name;
        }
    }
    return own;
}

const char* add_source(Builder& builder, const generator::Definition& definition,
                       std::span<const pg::Offer> columns) {
    const pg::Source& source = *definition.source;
    pg::Array<pg::Offer> own = source_columns(definition, columns);
    int added = 0;
    for (const pg::Expression& expression : generator::expressions_of(definition)) {
        if (find_column(own, expression) == own.end()) {
            own.add({new_column_name(source, added), expression});
        }
    }
    // A level that the hierarchy does not list has just been added, and needs its name too.
    for (const pg::Expression& level : definition.levels) {
        find_column(own, level)->name = source.column_of(level)->name;
    }

    // With levels, expressions must be computed for the generated nodes too.
    const char* list = pg::join(own.count(), ", ", [&](int i) {
        return psprintf("%s AS %s", own[i].expression.sql, quote_identifier(own[i].name));
    });
    const pg::Source rows = definition.levels.empty() || added == 0
                                ? source
                                : generator::with_generated_rows(source, definition.levels, list);
    check_query(builder, rows.analyze(list));
    const Member member =
        builder.add_query(role::kSource, own, psprintf("SELECT %s FROM %s", list, rows.from()));
    return psprintf("%s%s", source_argument(builder, member, own), fragments_over(own, definition));
}

}  // namespace hierarchy::named
