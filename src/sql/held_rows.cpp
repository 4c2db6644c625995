#include "sql/held_rows.h"

#include "pg/settings.h"

namespace hierarchy::sql {
namespace {

constexpr const char* kHeldRowsName = "hierarchy rows";

}  // namespace

HeldRows::HeldRows(const Source& source, const SelectList& list)
    : list_(list),
      sql_(psprintf("SELECT %s FROM \"%s\" AS %s", list.sql(), kHeldRowsName,
                    quote_identifier(source.alias()))),
      blame_(source.blame()) {
    for (const int i : members_of(source.columns_read_by(list.sql()))) {
        inputs_.add(source.columns()[i]);
    }
}

void HeldRows::evaluate(const pg::Call& call, Id count, Fill fill, Receive receive) const {
    TupleDesc shape = shape_of(inputs_);
    Tuplestorestate* rows = tuplestore_begin_heap(false, false, pg::buffer_kilobytes());
    const auto values = call.memory.take_array<Datum>(inputs_.size());
    const auto nulls = call.memory.take_array<bool>(inputs_.size());
    MemoryContext scratch = call.memory.make_context();
    for (Id row = 0; row < count; ++row) {
        call.memory.step();
        pg::in_context(scratch, [&] { fill(row, values.data(), nulls.data()); });
        tuplestore_putvalues(rows, shape, values.data(), nulls.data());
        MemoryContextReset(scratch);
    }

    // It is planned for each call, since the best way to run a subquery depends on the count.
    auto& relation = make<EphemeralNamedRelationMetadataData>();
    relation = {pstrdup(kHeldRowsName), InvalidOid, shape, ENR_NAMED_TUPLESTORE,
                static_cast<double>(count)};
    make<Statement>(
        call.params, sql_, list_.expressions(),
        Statement::Options{.blame = blame_, .may_run_parallel = false, .named = &relation})
        .run(call, {}, receive, rows);
    tuplestore_end(rows);
}

}  // namespace hierarchy::sql
