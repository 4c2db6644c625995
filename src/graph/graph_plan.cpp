#include "graph/graph_plan.h"

namespace hierarchy::graph {

GraphPlan::GraphPlan(const pg::Call& call, std::span<const char* const> link_names)
    : definition(*this, call) {
    columns = rows::ColumnList(call, definition.offers(), node_reads);
    lists_node_columns = node_reads.count() > 0;
    if (definition.start.has_value()) {
        prepare_start();
    }
    prepare_nodes();
    prepare_links(link_names);
}

// A node that only the links know has a key, and NULL in the column that the key comes from. So the
// key is stored apart from that column.
void GraphPlan::prepare_nodes() {
    if (definition.node_source == nullptr) {
        for (const sql::Expression& part : definition.link_key(&links::KeyPart::node)) {
            key_columns.add(node_reads.add_key(part.distinct()));
        }
        return;
    }
    auto& nodes = make<links::Definition>(definition.links);
    nodes.source = definition.node_source;
    nodes.association.parts = {};
    for (int i = 0; i < definition.key_types.count(); ++i) {
        const sql::Expression part = definition.written_node_key[i].distinct();
        nodes.association.parts.add({part, part, definition.key_types[i]});
        key_columns.add(node_reads.add_key(part.cast_to(definition.key_types[i].type)));
    }
    node_queries = &make<links::SourceQueries>(nodes, node_reads);
}

// Where a link's node_id is the key of its own row, it is stored and looked up only once.
void GraphPlan::prepare_links(std::span<const char* const> names) {
    auto& own = make<links::Definition>(definition.links);
    own.association.parts = {};
    for (int i = 0; i < definition.key_types.count(); ++i) {
        links::KeyPart& part = own.association.parts.add(definition.links.association.parts[i]);
        if (definition.has_nodes_in_links() && part.node.is(definition.written_node_key[i])) {
            part.node = node_queries->definition().association.parts[i].node;
        }
    }
    sql::SelectList reads = definition.has_nodes_in_links() ? node_reads : sql::SelectList();
    for (const char* name : names) {
        link_columns.add(reads.add(definition.link_source.find(name)->expression));
    }
    link_queries = &make<links::SourceQueries>(own, reads);
}

void GraphPlan::prepare_start() {
    sql::SelectList condition;
    condition.add(*definition.start);
    start_test = &make<sql::HeldRows>(*definition.scope, condition);
    const rows::Offers offers = definition.offers();
    Array<StartQuery::Input> inputs;
    for (const sql::Column& column : start_test->inputs()) {
        const rows::Offer& offer = *offers.find(column.name);
        inputs.add({column.name, offer});
        start_inputs.add(offer.computed == kNodeIdColumn ? -1 : node_reads.add(offer.expression));
    }
    start_query = &make<StartQuery>(definition, *definition.scope, *definition.start, inputs);
}

double GraphPlan::rows() const {
    constexpr double kReachedRows = 100;
    const double link_rows = link_queries->source_rows();
    const double all = node_queries != nullptr ? node_queries->source_rows() : link_rows;
    return start_query != nullptr ? std::min(all, start_query->rows() * kReachedRows) : all;
}

}  // namespace hierarchy::graph
