// The arguments as they were written are not stored, and renames would have outdated them. They are
// worked out from the member "source", which has a column for each expression, and from the
// generator's call over that.
//
// The plain form has the FROM clause of that member as its source. If that would now give other
// columns, as after one was added to the table, the source is the member's whole query instead.
#include "named/description.h"

#include "generator/query_text.h"
#include "named/parameters.h"
#include "named/source_object.h"
#include "named/stored_call.h"
#include "sql/deparse.h"
#include "sql/literals.h"

extern "C" {
#include "optimizer/tlist.h"
#include "utils/fmgroids.h"
}

namespace hierarchy::named {
namespace {

using generator::Argument;
using generator::kNames;

constexpr std::array kFragments{
    generator::kNodeId, generator::kParentId, generator::kStartWhere, generator::kSiblingsOrderBy,
    generator::kPeriod, generator::kLevels,   generator::kPath};
using FragmentTexts = std::array<const char*, generator::kArgumentCount>;

// A column of the member "source".
struct Stored {
    const char* name;
    const char* sql;
    bool is_added;  // for a fragment, and not shown
};

struct Form {
    const char* source;
    FragmentTexts fragments;
};

// The stored fragments, each item of which begins with a column, with `rename` applied to that.
template <typename Rename>
FragmentTexts fragments_with(const StoredCall& call, std::span<const Stored> columns,
                             Rename rename) {
    FragmentTexts texts{};
    for (const Argument argument : kFragments) {
        const char* stored = call.text(argument);
        bool is_first = true;
        texts[argument] =
            stored == nullptr ? nullptr : pg::replace_tokens(stored, [&](const pg::Token& token) {
                const auto column =
                    std::ranges::find(columns, std::string_view(token.text), &Stored::name);
                const bool names_column =
                    std::exchange(is_first, token.is(',')) && column != columns.end();
                const char* sql = names_column ? rename(*column) : nullptr;
                return sql != nullptr && argument == generator::kSiblingsOrderBy
                           ? generator::as_sort_key(sql)
                           : sql;
            });
    }
    return texts;
}

std::optional<Form> plain_form(const Parameters& parameters, const StoredCall& call,
                               const char* from, std::span<const Stored> columns) {
    auto& source = pg::make<pg::Source>(parameters.values, "source", from);
    const auto shortened = [&](const Stored& column) {
        const pg::Expression value = source.expression("source", column.sql);
        return source.column_of(value) != nullptr ? value.sql : column.sql;
    };
    const FragmentTexts texts = fragments_with(call, columns, shortened);
    const generator::Definition definition(source, {.node_id = texts[generator::kNodeId],
                                                    .parent_id = texts[generator::kParentId],
                                                    .period = texts[generator::kPeriod],
                                                    .levels = texts[generator::kLevels],
                                                    .path = texts[generator::kPath]});
    const pg::Offers offers = definition.offers();
    const auto shown = source_columns(definition, offers.all());
    const auto is_same = [&](const pg::Offer& offer, const Stored& column) {
        return std::strcmp(offer.name, column.name) == 0 &&
               std::strcmp(offer.expression.sql, shortened(column)) == 0;
    };
    const auto count = std::ranges::count(columns, false, &Stored::is_added);
    return std::ranges::equal(shown, columns.first(count), is_same)
               ? std::optional(Form{from, texts})
               : std::nullopt;
}

Form listed_form(const StoredCall& call, const char* from, std::span<const Stored> columns) {
    const auto label = [&](const Stored& column) {
        return quote_identifier(
            column.is_added
                ? psprintf("%s%d", kHiddenPrefix.data(), static_cast<int>(&column - columns.data()))
                : column.name);
    };
    return {psprintf("SELECT %s FROM %s",
                     pg::join(static_cast<int>(columns.size()), ", ",
                              [&](int i) {
                                  return psprintf("%s AS %s", columns[i].sql, label(columns[i]));
                              }),
                     from),
            fragments_with(call, columns, label)};
}

Form form_of(const Named& named, const Parameters& parameters, const StoredCall& call) {
    const Query* query = query_of(*named.find(role::kSource));
    const pg::Portable portable = pg::deparse(query, get_tlist_exprs(query->targetList, false));
    const pg::Array<pg::Column> shown = named.main().columns();
    pg::Array<Stored> columns;
    for (int i = 0; i < portable.expressions.count(); ++i) {
        const std::string_view name = list_nth_node(TargetEntry, query->targetList, i)->resname;
        columns.add({name.data(), portable.expressions[i],
                     name.starts_with(kAddedPrefix) &&
                         std::ranges::count(shown, name, &pg::Column::name) == 0});
    }
    const std::optional<Form> plain = plain_form(parameters, call, portable.from, columns);
    return plain.has_value() ? *plain : listed_form(call, portable.from, columns);
}

// The generator's arguments that are no SQL. Those that are no constants have been bound.
void add_values(StringInfo text, const StoredCall& call) {
    pg::Array<const char*> bindings;
    for (int i = generator::kNodeId; i < generator::kArgumentCount; ++i) {
        const auto argument = static_cast<Argument>(i);
        Node* value = call.argument(argument);
        if (value == nullptr || argument == generator::kParams ||
            std::ranges::count(kFragments, argument) > 0) {
            continue;
        }
        const char* sql = pg::deparse(call.query(), lappend(NIL, value)).expressions[0];
        if (!IsA(value, Const)) {
            bindings.add(psprintf("%s = %s", kNames[argument], sql));
            continue;
        }
        const bool is_word = exprType(value) == TEXTOID && call.text(argument) != nullptr;
        appendStringInfoString(
            text, generator::named_argument(kNames[argument],
                                            is_word ? pg::quote_string(call.text(argument)) : sql));
    }
    if (!bindings.empty()) {
        appendStringInfoString(
            text, generator::named_argument(
                      "bind", pg::quote_string(pg::join(bindings.count(), ", ",
                                                        [&](int i) { return bindings[i]; }))));
    }
}

}  // namespace

const char* describe(const pg::Call& call, const Named& named) {
    const Member& main = named.main();
    StringInfo text = makeStringInfo();
    const auto add = [&](const char* name, const char* value) {
        if (value != nullptr) {
            appendStringInfoString(text, generator::named_argument(name, pg::quote_string(value)));
        }
    };
    pg::with_portable_settings([&] {
        const char* declared =
            main.is_function()
                ? pg::as_text(OidFunctionCall1(F_PG_GET_FUNCTION_ARGUMENTS,
                                               ObjectIdGetDatum(main.object.objectId)),
                              TEXTOID)
                : nullptr;
        const StoredCall stored(named);
        const Form form = form_of(named, Parameters(declared), stored);
        appendStringInfo(text, "SELECT %s(%s, %s",
                         pg::name_beside(call.arguments.function(), "hierarchy_create"),
                         pg::quote_string(quote_qualified_identifier(
                             get_namespace_name_or_temp(main.schema()), main.name())),
                         pg::quote_string(form.source));
        for (const Argument argument : kFragments) {
            add(kNames[argument], form.fragments[argument]);
        }
        add_values(text, stored);
        add("storage", named.is_materialized() ? "materialized" : nullptr);
        add("parameters", declared);
    });
    appendStringInfoString(text, named.is_privileged ? ", privileged_access => true)" : ")");
    return text->data;
}

}  // namespace hierarchy::named
