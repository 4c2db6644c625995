#include "graph/graph.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::graph {
namespace {

NullableDatum rank_of(Id node) {
    return node == kNone ? rows::kNull : rows::bigint(int64{node} + 1);
}

NullableDatum ranks_of(std::span<const Id> nodes) {
    Array<Datum> ranks;
    ranks.reserve(nodes.size());
    for (const Id node : nodes) {
        CHECK_FOR_INTERRUPTS();
        ranks.add(rank_of(node).value);
    }
    return {PointerGetDatum(construct_array(ranks.data(), ranks.count(), INT8OID, sizeof(int64),
                                            true, TYPALIGN_DOUBLE)),
            false};
}

class Result final : public pg::Cursor {
public:
    Result(const GraphPlan& plan, const Graph& graph)
        : columns_(plan.columns),
          store_(*graph.nodes),
          ordered_(*graph.ordered),
          ids_(plan, store_),
          writer_(plan.columns, store_) {}

    bool next(Datum* values, bool* nulls) override {
        if (node_ == ordered_.id.size()) {
            return false;
        }
        store_.prefetch_ahead(
            node_, ordered_.id.size(), [&](std::size_t i) { return ordered_.id[i]; },
            store_.pointers());
        const Id row = ordered_.id[node_];
        if (columns_.wants(kNodeIdColumn)) {
            computed_[kNodeIdColumn] = ids_.of(row);
        }
        if (columns_.wants(kParentRanksColumn)) {
            computed_[kParentRanksColumn] = ranks_of(ordered_.graph.parents.of(node_));
        }
        computed_[kLevelColumn] = rows::integer(static_cast<int32>(ordered_.level[node_]));
        computed_[kRankColumn] = rank_of(node_);
        computed_[kCycleColumn] = rank_of(ordered_.cycle[node_]);
        computed_[kIsLeafColumn] = rows::boolean(ordered_.graph.is_leaf(node_));
        writer_.write(row, computed_.data(), values, nulls);
        ++node_;
        return true;
    }

    void rewind() override { node_ = 0; }

private:
    const rows::ColumnList& columns_;
    const rows::RowStore& store_;
    const core::OrderedGraph& ordered_;
    NodeIds ids_;
    rows::RowWriter writer_;
    std::array<NullableDatum, kComputedCount> computed_{};
    Id node_ = 0;
};

}  // namespace

NodeIds::NodeIds(const GraphPlan& plan, const rows::RowStore& nodes)
    : nodes_(&nodes), columns_(plan.key_columns) {
    if (columns_.size() > 1) {
        Array<sql::Column> parts;
        for (const rows::KeyType& type : plan.definition.key_types) {
            parts.add({"part", {nullptr, type.type, -1, type.collation}});
        }
        shape_ = BlessTupleDesc(sql::shape_of(parts));
    }
}

NullableDatum NodeIds::of(Id row) const {
    if (shape_ == nullptr) {
        return nodes_->get(row, columns_[0]);
    }
    Array<Datum> values;
    Array<bool> nulls;
    for (const int column : columns_) {
        values.add(nodes_->get(row, column).value);
        nulls.add(false);
    }
    const Datum key = HeapTupleGetDatum(heap_form_tuple(shape_, values.data(), nulls.data()));
    return {CStringGetTextDatum(pg::as_text(key, RECORDOID)), false};
}

pg::Cursor& rows_of(const GraphPlan& plan, const Graph& graph) {
    return make<Result>(plan, graph);
}

}  // namespace hierarchy::graph
