#include "measure/held.h"

#include "rows/key_index.h"

namespace hierarchy::measure {

Recomputed::Recomputed(const pg::Call& call, const Measure& measure, const rows::RowStore& store)
    : memory_(&call.memory),
      store_(&store),
      aggregate_(call, measure),
      order_(call.memory, store, measure.order),
      sorted_(call.memory) {}

NullableDatum Recomputed::over(std::span<const Id> rows) {
    const Measure& measure = aggregate_.measure();
    if (!measure.order.empty()) {
        sorted_.clear();
        for (const Id row : rows) {
            CHECK_FOR_INTERRUPTS();
            if (measure.accepts([&](int column) { return store_->get(row, column); })) {
                sorted_.add(row);
            }
        }
        order_.sort(sorted_);
        rows = sorted_;
    }
    State state = aggregate_.start();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        memory_->step();
        if (i == 0 || measure.call->aggdistinct == NIL || !order_.tie(rows[i - 1], rows[i])) {
            aggregate_.advance(state, *store_, rows[i]);
        }
    }
    const NullableDatum result = aggregate_.finish(state, false);
    memory_->check();
    const NullableDatum kept = aggregate_.keep(result);
    aggregate_.clear();
    return kept;
}

std::span<Id> number_values(pg::Memory& memory, const Measure& measure,
                            const rows::RowStore& store) {
    pg::check_execute(measure.call->aggfnoid, OBJECT_AGGREGATE);
    const sql::Expression& value = measure.arguments[0];
    auto type = rows::KeyType::of(value.type, value.collation, "measures");
    if (type.type == RECORDOID || type.type == RECORDARRAYOID) {
        type.hash = InvalidOid;  // nothing says that its fields can be hashed
    }
    const auto numbers = memory.take_array<Id>(store.size());
    rows::KeyIndex index(memory, store, {measure.columns.data(), 1}, {&type, 1});
    // In pieces, so that the index grows only with the distinct values.
    constexpr std::size_t kPiece = 4096;
    for (Id row = 0; row < numbers.size(); ++row) {
        if (row % kPiece == 0) {
            index.add(row, numbers.subspan(row, std::min(kPiece, numbers.size() - row)));
        }
        if (!measure.accepts([&](int column) { return store.get(row, column); })) {
            numbers[row] = kNone;
        }
    }
    index.free();
    return numbers;
}

}  // namespace hierarchy::measure
