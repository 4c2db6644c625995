#include "generator/query_text.h"

#include "sql/deparse.h"

namespace hierarchy::generator {
namespace {

// Calls `visit` with each fragment's argument, its expressions and the words that follow each.
void each_expression(const links::Definition& definition,
                     FunctionRef<void(pg::Name, const sql::Expression&, const char*)> visit) {
    if (definition.path.has_value()) {
        visit("path", *definition.path, "");
    } else if (definition.levels.empty()) {
        for (const links::KeyPart& part : definition.association.parts) {
            visit("node_id", part.node, "");
        }
        for (const links::KeyPart& part : definition.association.parts) {
            visit("parent_id", part.parent, "");
        }
    }
    if (definition.start.has_value()) {
        visit("start_where", *definition.start, "");
    }
    for (const sql::SortKey& key : definition.order) {
        visit("siblings_order_by", key.expression, sql::sort_options(key));
    }
    if (definition.period.has_value()) {
        for (const sql::Expression& column : definition.period->written) {
            visit("period", column, "");
        }
    }
    for (const sql::Expression& level : definition.levels) {
        visit("levels", level, "");
    }
}

}  // namespace

const char* as_sort_key(const char* sql) {
    const sql::Tokens tokens = sql::scan(sql);
    const bool is_constant = tokens.size() == 1 && (tokens[0].kind == sql::Token::Kind::kOther ||
                                                    tokens[0].is_any({"true", "false"}));
    return is_constant ? psprintf("COALESCE(%s)", sql) : sql;
}

Array<sql::Expression> expressions_of(const links::Definition& definition) {
    Array<sql::Expression> expressions;
    each_expression(definition, [&](pg::Name, const sql::Expression& expression, const char*) {
        expressions.add(expression);
    });
    return expressions;
}

const char* named_argument(const char* name, const char* sql) {
    return psprintf(", %s => %s", quote_identifier(name), sql);
}

const char* fragment_arguments(const links::Definition& definition,
                               std::span<const char* const> expressions) {
    constexpr pg::Signature kAll = pg::signature::kGenerator;
    std::array<const char*, kAll.size()> lists{};
    const char* const* next = expressions.data();
    each_expression(definition, [&](pg::Name argument, const sql::Expression&, const char* words) {
        const char*& list = lists[argument.position_in(kAll)];
        const char* sql = argument == pg::Name("siblings_order_by") ? as_sort_key(*next) : *next;
        list =
            list == nullptr ? psprintf("%s%s", sql, words) : psprintf("%s, %s%s", list, sql, words);
        ++next;
    });
    return sql::join(kAll.size(), "", [&](int i) {
        return lists[i] == nullptr
                   ? ""
                   : named_argument(kAll[i].name.data(), sql::quote_string(lists[i]));
    });
}

const char* value_arguments(const links::Definition& definition, const pg::Arguments& arguments) {
    const char* text = "";
    for (const pg::Argument& argument : pg::signature::kGenerator) {
        std::optional<pg::Parameter> value =
            argument.is_plain() ? arguments.any(argument) : std::nullopt;
        if (!value.has_value()) {
            continue;
        }
        const char* name = argument.name.data();
        if (argument.kind == pg::Argument::Kind::kValue && definition.period.has_value()) {
            value = pg::convert(*value, definition.period->type.type, name);
        }
        sql::with_portable_settings(
            [&] { text = psprintf("%s%s", text, named_argument(name, sql::literal(*value))); });
    }
    return text;
}

const char* params_argument(const pg::Params& params) {
    const char* text = "";
    if (params.count() > 0) {
        sql::with_portable_settings(
            [&] { text = named_argument("params", sql::row_literal(params)); });
    }
    return text;
}

const char* column_definitions(std::span<const rows::Offer> columns) {
    const char* text = nullptr;
    sql::with_portable_settings([&] {
        text = sql::join_all(columns, ", ", [&](const rows::Offer& offer) {
            const sql::Expression& column = offer.expression;
            return sql::column_definition(offer.name, column.type, column.typmod, column.collation);
        });
    });
    return text;
}

}  // namespace hierarchy::generator
