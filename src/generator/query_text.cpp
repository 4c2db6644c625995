#include "generator/query_text.h"

#include "sql/deparse.h"
#include "sql/literals.h"

namespace hierarchy::generator {
namespace {

// Calls `visit` with each fragment's argument, its expressions and the words that follow each.
template <typename Visit>
void each_expression(const Definition& definition, Visit visit) {
    if (definition.path.has_value()) {
        visit(kPath, *definition.path, "");
    } else if (definition.levels.empty()) {
        for (const KeyPart& part : definition.association.parts) {
            visit(kNodeId, part.node, "");
        }
        for (const KeyPart& part : definition.association.parts) {
            visit(kParentId, part.parent, "");
        }
    }
    if (definition.start.has_value()) {
        visit(kStartWhere, *definition.start, "");
    }
    for (const pg::SortKey& key : definition.order) {
        visit(kSiblingsOrderBy, key.expression, pg::sort_options(key));
    }
    if (definition.period.has_value()) {
        for (const pg::Expression& column : definition.period->written) {
            visit(kPeriod, column, "");
        }
    }
    for (const pg::Expression& level : definition.levels) {
        visit(kLevels, level, "");
    }
}

}  // namespace
const char* as_sort_key(const char* sql) {
    const pg::Tokens tokens = pg::scan(sql);
    const bool is_constant = tokens.size() == 1 && (tokens[0].kind == pg::Token::Kind::kOther ||
                                                    tokens[0].is_any({"true", "false"}));
    return is_constant ? psprintf("COALESCE(%s)", sql) : sql;
}

pg::Array<pg::Expression> expressions_of(const Definition& definition) {
    pg::Array<pg::Expression> expressions;
    each_expression(definition, [&](Argument, const pg::Expression& expression, const char*) {
        expressions.add(expression);
    });
    return expressions;
}

const char* named_argument(const char* name, const char* sql) {
    return psprintf(", %s => %s", quote_identifier(name), sql);
}

const char* fragment_arguments(const Definition& definition,
                               std::span<const char* const> expressions) {
    std::array<const char*, kArgumentCount> lists{};
    const char* const* next = expressions.data();
    each_expression(definition, [&](Argument argument, const pg::Expression&, const char* words) {
        const char* list = lists[argument];
        const char* sql = argument == kSiblingsOrderBy ? as_sort_key(*next) : *next;
        lists[argument] =
            list == nullptr ? psprintf("%s%s", sql, words) : psprintf("%s, %s%s", list, sql, words);
        ++next;
    });
    return pg::join(kArgumentCount, "", [&](int i) {
        return lists[i] == nullptr ? "" : named_argument(kNames[i], pg::quote_string(lists[i]));
    });
}

const char* value_arguments(const Definition& definition, const pg::Arguments& arguments,
                            Positions positions) {
    struct Given {
        Argument argument;
        pg::Parameter value;
    };
    pg::Array<Given> values;
    for (const Argument argument :
         {kDepth, kMultipleParents, kOrphans, kCycles, kSpantree, kValidFrom, kValidTo, kValidAt,
          kPeriodBounds, kLoad, kEdgeList}) {
        if (const auto value = arguments.any(positions.of(argument))) {
            const bool is_end = argument >= kValidFrom && argument <= kValidAt;
            values.add(
                {argument, is_end && definition.period.has_value()
                               ? pg::convert(*value, definition.period->type.type, kNames[argument])
                               : *value});
        }
    }
    const char* text = "";
    if (!values.empty()) {
        pg::with_portable_settings([&] {
            text = pg::join(values.count(), "", [&](int i) {
                return named_argument(kNames[values[i].argument], pg::literal(values[i].value));
            });
        });
    }
    return text;
}

const char* column_definitions(std::span<const pg::Offer> columns) {
    const char* text = nullptr;
    pg::with_portable_settings([&] {
        text = pg::join(static_cast<int>(columns.size()), ", ", [&](int i) {
            const pg::Expression& column = columns[i].expression;
            return pg::column_definition(columns[i].name, column.type, column.typmod,
                                         column.collation);
        });
    });
    return text;
}

}  // namespace hierarchy::generator
