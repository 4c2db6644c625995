#include "input/structure.h"

#include "generator/query_text.h"
#include "input/optional_columns.h"
#include "input/stored_graph.h"
#include "links/table_keys.h"
#include "sql/columns.h"

namespace hierarchy::input {
namespace {

bool is_parent_child(sql::Source& source) {
    const auto has = [&](const char* name) { return source.find(name) != nullptr; };
    if (std::ranges::any_of(sql::kStructureNames, has) || has(sql::kParentRanksName)) {
        return false;
    }
    bool has_keys = false;
    with_error_context(
        [] {
            if (geterrcode() == ERRCODE_AMBIGUOUS_COLUMN) {
                errhint("Pass hierarchy_query() with node_id and parent_id as the source.");
            }
        },
        [&] { has_keys = links::has_default_keys(source); });
    return has_keys;
}

// The call of the generator over the rows, under their name and with the outer call's parameters.
sql::Source& open_generated(sql::CallPlan& plan, const pg::Call& call, sql::Source& rows) {
    const links::Definition definition(rows, {});
    const bool has_parameters = std::ranges::any_of(sql::scan(rows.from()), [](auto& token) {
        return token.kind == sql::Token::Kind::kParameter;
    });
    const char* params = psprintf("ROW(%s)", sql::placeholders(rows.parameter_count()));
    const char* text =
        psprintf("%s(%s%s) AS %s(%s)", sql::name_beside(call.arguments.function(), "hierarchy"),
                 sql::typed_string(rows.from(), "text"),
                 has_parameters ? generator::named_argument("params", params) : "",
                 quote_identifier(rows.alias() != nullptr ? rows.alias() : "source"),
                 generator::column_definitions(definition.listed_columns()));
    const rows::Offers offers = definition.offers();
    return with_optional_columns(plan, call, plan.open_source(call, "source", text), &offers);
}

}  // namespace

sql::Source& open_structure(sql::CallPlan& plan, const pg::Call& call, const char* graph_hint) {
    sql::Source& source = plan.open_source(call);
    if (sql::is_graph(source)) {
        if (graph_hint != kTakesGraphs) {
            pg::refuse_argument(psprintf("source is a graph, and %s() needs a hierarchy",
                                         get_func_name(call.arguments.function())),
                                graph_hint);
        }
        StoredGraph::check(source);
        return source;
    }
    if (is_parent_child(source)) {
        return open_generated(plan, call, source);
    }
    Layout::check(source);
    return with_optional_columns(plan, call, source, nullptr);
}

}  // namespace hierarchy::input
