#include "graph/graph_walk.h"

namespace hierarchy::graph {
namespace {

// Finding the start nodes must cost clearly less than what the walk is to save.
bool is_worth_walking(const GraphPlan& plan, const WalkRequest& request) {
    const bool goes_up = request.direction == core::Direction::kAncestors;
    const links::SourceQueries* nodes = plan.node_queries;
    if (plan.definition.is_volatile() || !plan.link_queries->can_walk(goes_up, !goes_up) ||
        (plan.lists_node_columns && !nodes->can_walk(true, false))) {
        return false;
    }
    const Cost whole = plan.link_queries->whole().access().cost +
                       (nodes != nullptr ? nodes->whole().access().cost : 0);
    return request.starts.cost(request.direction) < whole;
}

// The rows of the keys that a walk has reached. That walk has been paid for, so this needs no
// budget.
rows::RowStore* fetch_nodes(const pg::Call& call, const links::SourceQueries& queries,
                            rows::ValueSet& keys) {
    auto& walk = make<links::KeyWalk>(call, queries);
    walk.attempt({.goes_up = true, .least_budget = HUGE_VAL}, [&] {
        for (Id key = 0; key < keys.values().size(); ++key) {
            CHECK_FOR_INTERRUPTS();
            walk.upward().add(keys.key(key));
        }
        walk.fetch();
    });
    return &walk.rows().store();
}

}  // namespace

std::optional<GraphRows> walk_graph(const pg::Call& call, const GraphPlan& plan,
                                    const WalkRequest& request) {
    if (!is_worth_walking(plan, request)) {
        return std::nullopt;
    }

    // EXPLAIN is told of each source apart, below.
    auto& silent = make<pg::Call>(call);
    silent.read_log = nullptr;

    const bool goes_up = request.direction == core::Direction::kAncestors;
    auto& walk = make<links::KeyWalk>(silent, *plan.link_queries);
    rows::ValueSet& keys = goes_up ? walk.upward() : walk.downward();
    Array<NullableDatum> key;
    key.resize(plan.key_columns.size());
    Id start_count = 0;
    const bool is_complete = walk.attempt({.goes_up = goes_up, .goes_down = !goes_up}, [&] {
        request.starts.run(call, request.outer_params, request.direction, [&](TupleTableSlot* row) {
            for (int part = 0; part < key.count(); ++part) {
                key[part] = rows::field(row, part);
            }
            keys.add(key.data());
            return walk.count_row();
        });
        start_count = keys.values().size();
        if (goes_up) {
            walk.climb(request.levels);
        } else {
            walk.descend(request.levels);
        }
    });
    const rows::RowStore& links = walk.rows().store();
    call.note({pg::ReadMethod::kWalk, links.size()});
    if (!is_complete) {
        return std::nullopt;
    }
    if (!plan.lists_node_columns) {
        auto& no_nodes = make<rows::RowStore>(call.memory, plan.node_reads);
        return GraphRows{&no_nodes, &links, links.size(), false, &keys, start_count};
    }
    rows::RowStore* nodes = fetch_nodes(silent, *plan.node_queries, keys);
    call.note({pg::ReadMethod::kWalk, nodes->size(), nullptr, "nodes"});
    return GraphRows{nodes, &links, links.size(), true, &keys, start_count};
}

}  // namespace hierarchy::graph
