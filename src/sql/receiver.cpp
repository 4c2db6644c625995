#include "sql/receiver.h"

#include "pg/call.h"

namespace hierarchy::sql {
namespace {

bool on_row(TupleTableSlot* slot, DestReceiver* base) {
    constexpr std::uint64_t kRowsPerReport = std::uint64_t{1} << 20;
    auto* self = reinterpret_cast<Receiver*>(base);
    if (++self->count % kRowsPerReport == 0) {
        pg::report_progress("rows read so far", self->count);
    }
    slot_getallattrs(slot);
    return (*self->receive)(slot);
}

// The server plans again after a change of schema, and rows of other types would be misread.
void on_start(DestReceiver* base, int /*operation*/, TupleDesc shape) {
    const auto columns = std::exchange(reinterpret_cast<Receiver*>(base)->columns, {});
    bool fits = columns.empty() || shape->natts == static_cast<int>(columns.size());
    for (int i = 0; fits && i < static_cast<int>(columns.size()); ++i) {
        const Oid type = TupleDescAttr(shape, i)->atttypid;
        fits = type == columns[i].type || getBaseType(type) == getBaseType(columns[i].type);
    }
    if (!fits) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("the columns of the source changed during the call"));
    }
}

void on_end(DestReceiver* /*base*/) {}

}  // namespace

Receiver::Receiver(std::span<const Expression> columns)
    : base{on_row, on_start, on_end, on_end, DestTuplestore}, columns(columns) {}

}  // namespace hierarchy::sql
