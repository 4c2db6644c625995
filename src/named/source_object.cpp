#include "named/source_object.h"

#include "generator/query_text.h"
#include "links/shapes.h"
#include "sql/deparse.h"
#include "stored/text.h"

namespace hierarchy::named {
namespace {

bool is_of_source(const sql::Source& source, const rows::Offer& offer) {
    if (offer.computed == rows::Offer::kRead) {
        return true;
    }
    const sql::Column* column =
        offer.expression.sql == nullptr ? nullptr : source.column_of(offer.expression);
    return column != nullptr && same_text(column->name, offer.name);
}

void check_query(const Builder& builder, Query* query) {
    if (!builder.is_temporary() && isQueryUsingTempRelation(query)) {
        ereport(ERROR, errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                errmsg("a hierarchy over a temporary table must be temporary too"),
                errhint("Name it \"pg_temp.name\"."));
    }
    const bool hides_source = pg::any_node(as_node(query), [](Node* node) {
        const pg::Function* function =
            IsA(node, FuncExpr) ? pg::Registration::find(castNode(FuncExpr, node)->funcid)
                                : nullptr;
        if (function == nullptr || function->open == nullptr) {
            return false;
        }
        Node* source = as_node(linitial(castNode(FuncExpr, node)->args));
        return exprType(source) == TEXTOID && !pg::any_node(source, [](Node* part) {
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

bool has_own_collation(const rows::Offer& column) {
    return OidIsValid(column.expression.collation) &&
           column.expression.collation != get_typcollation(column.expression.type);
}

// A function's result has no collations, so they are put back where it is read.
const char* source_argument(const Builder& builder, const stored::Member& member,
                            const Array<rows::Offer>& columns) {
    stored::Text text;
    if (member.is_function() && std::ranges::any_of(columns, has_own_collation)) {
        for (const rows::Offer& column : columns) {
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

rows::Offer* find_column(Array<rows::Offer>& columns, const sql::Expression& expression) {
    return std::ranges::find_if(
        columns, [&](const rows::Offer& column) { return column.expression.is(expression); });
}

const char* new_column_name(const sql::Source& source, int& number) {
    const char* name = nullptr;
    do {
        name = psprintf("%s%d", kAddedPrefix.data(), ++number);
    } while (source.find(name) != nullptr);
    return name;
}

// The generator's arguments that hold SQL, in terms of `columns`.
const char* fragments_over(Array<rows::Offer>& columns, links::Definition definition) {
    const auto name_of = [&](const sql::Expression& expression) {
        return quote_identifier(find_column(columns, expression)->name);
    };
    // The order may name an operator, so it is no plain string.
    const Array<sql::SortKey> keys = std::exchange(definition.order, {});
    stored::Text order;
    for (const sql::SortKey& key : keys) {
        order.add(&key == keys.begin() ? "" : ", ").add(name_of(key.expression));
        if (const char* options = sql::sort_options(key);
            std::strstr(options, "USING") == nullptr) {
            order.add(options);
        } else {
            order.add(" USING ").add_operator(key.less);
            order.add(key.nulls_first ? " NULLS FIRST" : " NULLS LAST");
        }
    }
    Array<const char*> names;
    for (const sql::Expression& expression : generator::expressions_of(definition)) {
        names.add(name_of(expression));
    }
    return psprintf(
        "%s%s", generator::fragment_arguments(definition, names),
        keys.empty() ? "" : generator::named_argument("siblings_order_by", order.sql()));
}

}  // namespace

Array<rows::Offer> source_columns(const links::Definition& definition,
                                  std::span<const rows::Offer> columns) {
    Array<rows::Offer> own;
    for (const rows::Offer& column : columns) {
        if (is_of_source(*definition.source, column)) {
            own.add(column);
        }
    }
    // hierarchy_level_name shows these names, so they stay even where they clash.
    for (const sql::Expression& level : definition.levels) {
        if (rows::Offer* column = find_column(own, level); column != own.end()) {
            column->name = definition.source->column_of(level)->name;
        }
    }
    return own;
}

const char* add_source(Builder& builder, const links::Definition& definition,
                       std::span<const rows::Offer> columns) {
    const sql::Source& source = *definition.source;
    Array<rows::Offer> own = source_columns(definition, columns);
    int added = 0;
    for (const sql::Expression& expression : generator::expressions_of(definition)) {
        if (find_column(own, expression) == own.end()) {
            own.add({new_column_name(source, added), expression});
        }
    }
    // A level that the hierarchy does not list has just been added, and needs its name too.
    for (const sql::Expression& level : definition.levels) {
        find_column(own, level)->name = source.column_of(level)->name;
    }

    // With levels, expressions must be computed for the generated nodes too.
    const char* list = sql::join_all(own, ", ", [](const rows::Offer& column) {
        return psprintf("%s AS %s", column.expression.sql, quote_identifier(column.name));
    });
    const sql::Source rows = definition.levels.empty() || added == 0
                                 ? source
                                 : links::with_generated_rows(source, definition.levels, list);
    check_query(builder, rows.analyze(list));
    const stored::Member member = builder.add_query(
        stored::role::kSource, own, psprintf("SELECT %s FROM %s", list, rows.from()));
    return psprintf("%s%s", source_argument(builder, member, own), fragments_over(own, definition));
}

}  // namespace hierarchy::named
