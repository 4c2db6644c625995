// Joins the nodes, which have been read, to the facts. The server plans the join.
#pragma once

#include "aggregate/aggregate_plan.h"

namespace hierarchy::aggregate {

class Join {
public:
    struct Scope {
        const pg::Source& nodes;
        const pg::Source& facts;
        const pg::Source& both;  // "node" and "fact" side by side
    };

    // Each joined row has the `columns`, of which `rank` is the node's. Adds to `node_reads` the
    // nodes' columns that the join needs.
    Join(const Scope& scope, const pg::Expression& condition, const pg::SelectList& columns,
         const pg::Expression& rank, bool with_unmatched, pg::SelectList& node_reads);

    // Calls `receive` with each row and its node, or kNone for a fact that matches no node.
    template <typename Receive>
    void run(const pg::Call& call, const navigator::Nodes& nodes, bool may_run_parallel,
             Receive receive) const {
        Tuplestorestate* rows = store_nodes(call.memory, nodes);
        // Planned for each call, as the best join depends on the number of nodes.
        pg::make<pg::Statement>(
            call.params, sql_, columns_.expressions(),
            pg::Statement::Options{
                .blame = kBlame, .may_run_parallel = may_run_parallel, .named = &relation_})
            .run(
                call, {},
                [&](TupleTableSlot* row) {
                    receive(row, row->tts_isnull[rank_]
                                     ? kNone
                                     : nodes.outline().find(DatumGetInt64(row->tts_values[rank_])));
                    return true;
                },
                rows);
        tuplestore_end(rows);
    }

private:
    static constexpr const char* kBlame = R"(argument "join_source", "join_on" or "measures")";

    Tuplestorestate* store_nodes(pg::Memory& memory, const navigator::Nodes& nodes) const;

    pg::SelectList columns_;
    int rank_;
    pg::Array<int> node_columns_;
    EphemeralNamedRelationMetadataData relation_{};
    const char* sql_ = nullptr;
};

// The planner has no statistics on the nodes, and would take 200 for the number of their keys.
void install_node_statistics();

}  // namespace hierarchy::aggregate
