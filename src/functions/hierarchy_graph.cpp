// hierarchy_graph(): the nodes of a graph in order. hierarchy_graph_query(): the text of that call.
#include "generator/query_text.h"
#include "graph/graph.h"
#include "sql/columns.h"
#include "sql/deparse.h"

namespace hierarchy::functions::for_graph {
namespace {

pg::Cursor& open(const pg::Call& call) {
    if (sql::Source::is_shapeless(call) && call.arguments.is_null("nodes")) {
        return pg::no_rows();
    }
    const auto& plan = sql::plan_for<graph::GraphPlan>(call);
    return graph::rows_of(plan, graph::read_graph(call, plan));
}

double estimate(const pg::Call& call) {
    return sql::plan_for<graph::GraphPlan>(call).rows();
}

Array<sql::Column> columns(const pg::Call& call) {
    return rows::as_columns(sql::plan_for<graph::GraphPlan>(call).definition.listed_columns());
}

// The parts of the text that do not depend on values. It names the nodes and keys that were found.
struct QueryPlan : sql::CallPlan {
    explicit QueryPlan(const pg::Call& call) {
        const graph::Definition definition(*this, call);
        columns = generator::column_definitions(definition.listed_columns());
        const sql::Portable links =
            sql::deparse(definition.link_source, generator::expressions_of(definition.links));
        head = psprintf("SELECT * FROM %s(%s::text%s",
                        sql::name_beside(call.arguments.function(), "hierarchy_graph"),
                        sql::quote_string(links.from),
                        generator::fragment_arguments(definition.links, links.expressions));
        if (definition.start.has_value()) {
            add("start_where",
                sql::deparse(*definition.scope, {&*definition.start, 1}).expressions[0]);
        }
        if (definition.node_source != nullptr) {
            const sql::Portable nodes =
                sql::deparse(*definition.node_source, definition.written_node_key);
            add("nodes", definition.has_nodes_in_links() ? links.from : nodes.from);
            add("node_key", sql::join(nodes.expressions.count(), ", ",
                                      [&](int i) { return nodes.expressions[i]; }));
        }
    }

    void add(const char* argument, const char* text) {
        head = psprintf("%s%s", head, generator::named_argument(argument, sql::quote_string(text)));
    }

    const char* head = nullptr;
    const char* columns = nullptr;
};

const char* query_text(const pg::Call& call) {
    const auto& plan = sql::plan_for<QueryPlan>(call);
    return psprintf("%s%s) AS graph(%s)", plan.head, generator::params_argument(call.params),
                    plan.columns);
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_graph, kGraph, open, estimate, columns, sql::kRankName)
HIERARCHY_SCALAR_FUNCTION(hierarchy_graph_query, kGraph, query_text)

}  // namespace hierarchy::functions::for_graph
