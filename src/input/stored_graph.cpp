#include "input/stored_graph.h"

#include "sql/columns.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::input {
namespace {

[[noreturn]] void refuse_graph(const char* detail) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("source is not a graph"),
            errdetail("%s", detail),
            errhint("Make one from links with hierarchy_graph_query(), and pass that."));
}

bool is_integer_type(Oid type) {
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

// A NULL element links nothing. The array holds the others side by side.
void add_elements(Array<int64>& ranks, Datum value) {
    ArrayType* array = DatumGetArrayTypeP(value);
    const auto* first = reinterpret_cast<const int64*>(ARR_DATA_PTR(array));
    const std::size_t count = (ARR_SIZE(array) - ARR_DATA_OFFSET(array)) / sizeof(int64);
    if (ranks.size() + count > core::kMaxRows) {
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("cannot hold more than %zu links", ranks.size()));
    }
    for (std::size_t i = 0; i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        int64 rank = 0;
        std::memcpy(&rank, first + i, sizeof(rank));
        ranks.add(rank);
    }
    if (PointerGetDatum(array) != value) {
        pfree(array);
    }
}

}  // namespace

void StoredGraph::check(const sql::Source& source) {
    const Oid rank = source.find(sql::kRankName)->expression.type;
    const Oid parents = source.find(sql::kParentRanksName)->expression.type;
    if (!is_integer_type(getBaseType(rank))) {
        refuse_graph(psprintf("Its column \"%s\" is of type %s, and must be an integer.",
                              sql::kRankName, format_type_be(rank)));
    }
    if (const Oid element = get_base_element_type(parents);
        !OidIsValid(element) || !is_integer_type(getBaseType(element))) {
        refuse_graph(psprintf("Its column \"%s\" is of type %s, and must be an array of integers.",
                              sql::kParentRanksName, format_type_be(parents)));
    }
}

StoredGraph::StoredGraph(const sql::Source& source, const sql::SelectList& kept)
    : kept_(kept),
      selected_(kept),
      rank_(selected_.add(source.find(sql::kRankName)->expression.cast_to(INT8OID))),
      parent_ranks_(
          selected_.add(source.find(sql::kParentRanksName)->expression.cast_to(INT8ARRAYOID))),
      statement_(&source.select(selected_)) {}

const Nodes& StoredGraph::read(const pg::Call& call) const {
    rows::RowStore store(call.memory, kept_);
    Array<int64> ranks(call.memory);
    Array<int64> parent_ranks(call.memory);
    Array<Id> offsets(call.memory);
    offsets.add(0);
    statement_->run(call, {}, [&](TupleTableSlot* row) {
        if (row->tts_isnull[rank_]) {
            refuse_graph(psprintf("A row has NULL in \"%s\".", sql::kRankName));
        }
        if (ranks.add(DatumGetInt64(row->tts_values[rank_])) < 1) {
            refuse_graph(
                psprintf("A row has rank " INT64_FORMAT ", and ranks start at 1.", ranks.back()));
        }
        if (!row->tts_isnull[parent_ranks_]) {
            add_elements(parent_ranks, row->tts_values[parent_ranks_]);
        }
        offsets.add(parent_ranks.size());
        store.add(row);
        return true;
    });
    call.note({pg::ReadMethod::kWhole, store.size()});
    const core::StoredGraph& linked = pg::make_in_core<core::RepeatedGraphRank>(
        [&] {
            return core::link_stored_rows(call.memory, {ranks, offsets, parent_ranks});
        },
        [](const core::RepeatedGraphRank& found) {
            refuse_graph(psprintf("More than one row has rank " INT64_FORMAT ".", found.rank));
        });
    parent_ranks.free();
    offsets.free();
    pg::report_progress("nodes ordered", store.size());
    return make<Nodes>(store, GraphStructure{&linked.graph, linked.row_of_node, ranks});
}

}  // namespace hierarchy::input
