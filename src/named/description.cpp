// The arguments as they were written are not stored, and renames would have outdated them. They are
// worked out from the member "source", which has a column for each expression, and from the
// generator's call over that.
//
// The plain form has the FROM clause of that member as its source. If that would now give other
// columns, as after one was added to the table, the source is the member's whole query instead.
#include "named/source_object.h"

#include "generator/query_text.h"
#include "sql/deparse.h"
#include "stored/stored_call.h"

extern "C" {
#include "optimizer/tlist.h"
#include "utils/fmgroids.h"
}

namespace hierarchy::named {
namespace {

constexpr pg::Signature kArguments = pg::signature::kGenerator;

// One for each of the generator's arguments, and null unless that is a fragment.
using FragmentTexts = std::array<const char*, kArguments.size()>;

// A column of the member "source".
struct SourceColumn {
    const char* name;
    const char* sql;
    bool is_added;  // for a fragment, and not shown
};

struct SqlArguments {
    const char* source;
    FragmentTexts fragments;
};

// The stored fragments, each item of which begins with a column, with `rename` applied to that.
template <typename Rename>
FragmentTexts fragments_with(const stored::StoredCall& call, std::span<const SourceColumn> columns,
                             Rename rename) {
    FragmentTexts texts{};
    for (std::size_t i = 0; i < kArguments.size(); ++i) {
        const pg::Argument& argument = kArguments[i];
        const char* stored =
            argument.kind == pg::Argument::Kind::kFragment ? call.text(argument) : nullptr;
        if (stored == nullptr) {
            continue;
        }
        bool is_first = true;
        texts[i] = sql::replace_tokens(stored, [&](const sql::Token& token) -> const char* {
            const auto column =
                std::ranges::find(columns, std::string_view(token.text), &SourceColumn::name);
            if (!std::exchange(is_first, token.is(',')) || column == columns.end()) {
                return nullptr;
            }
            const char* sql = rename(*column);
            return argument.name == "siblings_order_by" ? generator::as_sort_key(sql) : sql;
        });
    }
    return texts;
}

std::optional<SqlArguments> plain_form(const Parameters& parameters, const stored::StoredCall& call,
                                       const char* from, std::span<const SourceColumn> columns) {
    auto& source = make<sql::Source>(parameters.values, "source", from);
    const auto shortened = [&](const SourceColumn& column) {
        const sql::Expression value = source.expression("source", column.sql);
        return source.column_of(value) != nullptr ? value.sql : column.sql;
    };
    const FragmentTexts texts = fragments_with(call, columns, shortened);
    const auto text = [&](pg::Name name) { return texts[name.position_in(kArguments)]; };
    const links::Definition definition(source, {.node_id = text("node_id"),
                                                .parent_id = text("parent_id"),
                                                .period = text("period"),
                                                .levels = text("levels"),
                                                .path = text("path")});
    const rows::Offers offers = definition.offers();
    const auto shown = source_columns(definition, offers.all());
    const auto is_same = [&](const rows::Offer& offer, const SourceColumn& column) {
        return same_text(offer.name, column.name) &&
               same_text(offer.expression.sql, shortened(column));
    };
    const auto count = std::ranges::count(columns, false, &SourceColumn::is_added);
    return std::ranges::equal(shown, columns.first(count), is_same)
               ? std::optional(SqlArguments{from, texts})
               : std::nullopt;
}

SqlArguments listed_form(const stored::StoredCall& call, const char* from,
                         std::span<const SourceColumn> columns) {
    const auto label = [&](const SourceColumn& column) {
        return quote_identifier(
            column.is_added
                ? psprintf("%s%d", kHiddenPrefix.data(), static_cast<int>(&column - columns.data()))
                : column.name);
    };
    const char* list = sql::join_all(columns, ", ", [&](const SourceColumn& column) {
        return psprintf("%s AS %s", column.sql, label(column));
    });
    return {psprintf("SELECT %s FROM %s", list, from), fragments_with(call, columns, label)};
}

SqlArguments form_of(const stored::Named& named, const Parameters& parameters,
                     const stored::StoredCall& call) {
    const Query* query = stored::query_of(*named.find(stored::role::kSource));
    const sql::Portable portable = sql::deparse(query, get_tlist_exprs(query->targetList, false));
    const Array<sql::Column> shown = named.main().columns();
    Array<SourceColumn> columns;
    for (int i = 0; i < portable.expressions.count(); ++i) {
        const std::string_view name = list_nth_node(TargetEntry, query->targetList, i)->resname;
        columns.add({name.data(), portable.expressions[i],
                     name.starts_with(kAddedPrefix) &&
                         std::ranges::count(shown, name, &sql::Column::name) == 0});
    }
    const std::optional<SqlArguments> plain = plain_form(parameters, call, portable.from, columns);
    return plain.has_value() ? *plain : listed_form(call, portable.from, columns);
}

// The generator's arguments that are no SQL. Those that are no constants have been bound.
void add_values(StringInfo text, const stored::StoredCall& call) {
    Array<const char*> bindings;
    for (const pg::Argument& argument : kArguments) {
        Node* value = call.argument(argument);
        if (value == nullptr || !argument.is_plain()) {
            continue;
        }
        const char* sql = sql::deparse(call.query(), lappend(NIL, value)).expressions[0];
        if (!IsA(value, Const)) {
            bindings.add(psprintf("%s = %s", argument.name.data(), sql));
            continue;
        }
        const bool is_word = exprType(value) == TEXTOID && call.text(argument) != nullptr;
        appendStringInfoString(text, generator::named_argument(
                                         argument.name.data(),
                                         is_word ? sql::quote_string(call.text(argument)) : sql));
    }
    if (!bindings.empty()) {
        const char* list = sql::quote_string(sql::join_all(bindings, ", "));
        appendStringInfoString(text, generator::named_argument("bind", list));
    }
}

}  // namespace

const char* describe(const pg::Call& call, const stored::Named& named) {
    const stored::Member& main = named.main();
    StringInfo text = makeStringInfo();
    const auto add = [&](const char* name, const char* value) {
        if (value != nullptr) {
            appendStringInfoString(text, generator::named_argument(name, sql::quote_string(value)));
        }
    };
    sql::with_portable_settings([&] {
        const char* declared = main.is_function()
                                   ? pg::as_text(OidFunctionCall1(F_PG_GET_FUNCTION_ARGUMENTS,
                                                                  ObjectIdGetDatum(main.id())),
                                                 TEXTOID)
                                   : nullptr;
        const stored::StoredCall stored(named);
        const SqlArguments form = form_of(named, Parameters(declared), stored);
        appendStringInfo(text, "SELECT %s(%s, %s",
                         sql::name_beside(call.arguments.function(), "hierarchy_create"),
                         sql::quote_string(quote_qualified_identifier(
                             get_namespace_name_or_temp(main.schema()), main.name())),
                         sql::quote_string(form.source));
        for (std::size_t i = 0; i < kArguments.size(); ++i) {
            add(kArguments[i].name.data(), form.fragments[i]);
        }
        add_values(text, stored);
        add("storage", named.is_materialized() ? "materialized" : nullptr);
        add("parameters", declared);
    });
    appendStringInfoString(text, named.is_privileged ? ", privileged_access => true)" : ")");
    return text->data;
}

}  // namespace hierarchy::named
