#include "named/source_object.h"

#include "generator/levels.h"
#include "generator/query_text.h"
#include "named/commands.h"
#include "pg/deparse.h"

extern "C" {
#include "utils/ruleutils.h"
}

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
const char* with_collations(const char* source, const pg::Array<pg::Offer>& columns) {
    const char* list = pg::join(columns.count(), ", ", [&](int i) {
        const char* name = quote_identifier(columns[i].name);
        return has_own_collation(columns[i])
                   ? psprintf("%s COLLATE %s AS %s", name,
                              generate_collation_name(columns[i].expression.collation), name)
                   : name;
    });
    return psprintf("%s::pg_catalog.text OPERATOR(pg_catalog.||) (%s)",
                    pg::quote_string(psprintf("SELECT %s FROM ", list)), source);
}

}  // namespace

const char* add_source(Builder& builder, const generator::Definition& definition,
                       std::span<const pg::Offer> columns) {
    const pg::Source& source = *definition.source;
    pg::Array<pg::Offer> own;
    for (const pg::Offer& column : columns) {
        if (is_of_source(source, column)) {
            own.add(column);
        }
    }
    const int plain_count = own.count();
    pg::Array<const char*> names;
    for (const pg::Expression& expression : generator::expressions_of(definition)) {
        const pg::Offer* column = std::ranges::find_if(own, [&](const pg::Offer& other) {
            return std::strcmp(other.expression.sql, expression.sql) == 0;
        });
        if (column == own.end()) {
            column = &own.add({psprintf("hierarchy_expression_%d", own.count() + 1), expression});
        }
        names.add(quote_identifier(column->name));
    }

    // With levels, expressions must be computed for the generated nodes too.
    const char* list = pg::join(own.count(), ", ", [&](int i) {
        return psprintf("%s AS %s", own[i].expression.sql, quote_identifier(own[i].name));
    });
    const pg::Source rows = definition.levels.empty() || own.count() == plain_count
                                ? source
                                : generator::with_generated_rows(source, definition.levels, list);
    check_query(builder, rows.analyze(list));
    const Member member =
        builder.add_query(role::kSource, own, psprintf("SELECT %s FROM %s", list, rows.from()));
    execute(psprintf("GRANT %s %s TO PUBLIC",
                     member.is_function() ? "EXECUTE ON FUNCTION" : "SELECT ON",
                     member.identity()));

    const char* arguments = builder.as_source(member);
    pg::with_portable_settings([&] {
        if (member.is_function() && std::ranges::any_of(own, has_own_collation)) {
            arguments = with_collations(arguments, own);
        }
        arguments = psprintf("%s%s", arguments, generator::fragment_arguments(definition, names));
    });
    return arguments;
}

}  // namespace hierarchy::named
