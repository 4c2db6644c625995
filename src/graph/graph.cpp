#include "graph/graph.h"

#include "graph/graph_walk.h"
#include "graph/node_numbers.h"
#include "pg/settings.h"
#include "rows/key_values.h"

namespace hierarchy::graph {
namespace {

rows::RowStore& store_all(const pg::Call& call, const links::SourceQueries& queries,
                          const char* argument) {
    auto& store = make<rows::RowStore>(call.memory, queries.columns());
    queries.whole().run(call, {}, [&](TupleTableSlot* row) {
        store.add(row);
        return true;
    });
    call.note({pg::ReadMethod::kWhole, store.size(), call.whole_for, argument});
    return store;
}

GraphRows read_whole(const pg::Call& call, const GraphPlan& plan) {
    rows::RowStore& links = store_all(call, *plan.link_queries, "source");
    GraphRows read{&links, &links, links.size()};
    if (plan.node_queries == nullptr) {
        read.nodes = &make<rows::RowStore>(call.memory, plan.node_reads);
        read.has_read_nodes = false;
    } else if (!plan.definition.has_nodes_in_links()) {
        read.nodes = &store_all(call, *plan.node_queries, "nodes");
    }
    return read;
}

// Those of the nodes that meet start_where.
std::span<const Id> test_starts(const pg::Call& call, const GraphPlan& plan,
                                const rows::RowStore& store, std::span<const Id> nodes) {
    const NodeIds ids(plan, store);
    Array<Id> starts(call.memory);
    const Id* next = nodes.data();
    plan.start_test->evaluate(
        call, nodes.size(),
        [&](Id place, Datum* values, bool* nulls) {
            for (int i = 0; i < plan.start_inputs.count(); ++i) {
                const int column = plan.start_inputs[i];
                const NullableDatum value =
                    column < 0 ? ids.of(nodes[place]) : store.get(nodes[place], column);
                values[i] = value.value;
                nulls[i] = value.isnull;
            }
        },
        [&](TupleTableSlot* row) {
            if (rows::is_true(row, 0)) {
                starts.add(*next);
            }
            ++next;
            return true;
        });
    return starts;
}

// Links between the same two nodes are in the order in which they were read, which could differ
// from call to call. So they are put in the order of their columns' values.
void order_repeated_links(pg::Memory& memory, const rows::RowStore& links,
                          core::Neighbours& neighbours) {
    rows::RowOrder order(memory, links, {});
    for (Id node = 0; node < neighbours.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        const Id end = neighbours.offsets[node + 1];
        for (Id first = neighbours.offsets[node], last = first; first < end; first = last) {
            while (last < end && neighbours.targets[last] == neighbours.targets[first]) {
                ++last;
            }
            if (last - first > 1) {
                order.sort(std::span(neighbours.links).subspan(first, last - first));
            }
        }
    }
}

void warn_of_missing_nodes(const GraphPlan& plan, const Graph& graph, Id first_missing) {
    std::uint64_t count = 0;
    Id first = kNone;
    for (const Id row : graph.ordered->id) {
        CHECK_FOR_INTERRUPTS();
        if (row >= first_missing && ++count == 1) {
            first = row;
        }
    }
    if (count == 0) {
        return;
    }
    ereport(WARNING,
            errmsg("graph has links to " UINT64_FORMAT " %s that \"nodes\" lacks", count,
                   count == 1 ? "key" : "keys"),
            rows::may_show_keys() ? errdetail("The first is %s. Each is a node with NULL in the "
                                              "columns of \"nodes\".",
                                              show_key(plan, *graph.nodes, first))
                                  : 0,
            errhint("Add the missing rows, or leave their links out of the source."));
}

}  // namespace

Graph order_rows(const pg::Call& call, const GraphPlan& plan, const GraphRows& read) {
    const links::SourceQueries& queries = *plan.link_queries;
    NodeNumbers numbers(call.memory, plan, *read.nodes);
    const core::LinkEnds ends{numbers.find(*read.links, queries.parent_columns(), read.link_count),
                              numbers.find(*read.links, queries.node_columns(), read.link_count)};
    std::span<const Id> start_rows;
    if (read.keys != nullptr) {
        start_rows = numbers.find(read.keys->values(), read.keys->columns(), read.start_count);
    }
    const std::span<const Id> by_key = numbers.finish();
    pg::report_progress("keys matched", by_key.size());

    std::optional<std::span<const Id>> starts;
    if (read.keys == nullptr && plan.start_test != nullptr) {
        starts = test_starts(call, plan, *read.nodes, by_key);
    }
    core::OrderedGraph& ordered =
        pg::make_in_core([&] { return core::order_graph(call.memory, by_key, ends, starts); });
    if (!plan.link_columns.empty()) {
        order_repeated_links(call.memory, *read.links, ordered.graph.parents);
        order_repeated_links(call.memory, *read.links, ordered.graph.children);
    }
    pg::check_rows(ordered.id.size(), "Narrow the graph's start_where");
    pg::report_progress("nodes ranked", ordered.id.size());

    const Graph graph{read.nodes, read.links, &ordered, start_rows};
    if (read.has_read_nodes) {
        warn_of_missing_nodes(plan, graph, numbers.first_added());
    }
    return graph;
}

Graph read_graph(const pg::Call& call, const GraphPlan& plan) {
    std::optional<GraphRows> part;
    if (plan.start_query != nullptr) {
        part = walk_graph(call, plan, {*plan.start_query});
    }
    return order_rows(call, plan, part.has_value() ? *part : read_whole(call, plan));
}

}  // namespace hierarchy::graph
