// The stored rows are read into memory, and the new ones are compared with them by rank as they are
// generated. Then one statement deletes the stale rows and another inserts their successors. Stored
// rows that would take over half of the memory limit are not compared, but all replaced.
#include "named/storage.h"

#include "named/navigators.h"
#include "pg/settings.h"
#include "rows/row_store.h"
#include "sql/columns.h"
#include "sql/commands.h"

extern "C" {
#include "utils/array.h"
#include "utils/snapmgr.h"
}

namespace hierarchy::named {
namespace {

sql::SelectList all_columns(const sql::Source& source) {
    sql::SelectList list;
    for (const sql::Column& column : source.columns()) {
        list.add(column.expression);
    }
    return list;
}

class Comparison {
public:
    Comparison(const pg::Call& call, const stored::Member& table)
        : call_(call),
          source_(call.params, "source", table.identity()),
          columns_(all_columns(source_)),
          rank_(columns_.add(source_.find(sql::kRankName)->expression)),
          stored_(call.memory, columns_),
          places_(call.memory),
          fresh_(tuplestore_begin_heap(false, false, pg::buffer_kilobytes())) {}

    void read_stored() {
        constexpr Id kRowsPerCheck = 16;
        bool fits = true;
        sql::SelectList with_place = columns_;
        const int place = with_place.add({"ctid", TIDOID});
        source_.select(with_place).run(call_, {}, [&](TupleTableSlot* row) {
            stored_.add(row);
            places_.add(*reinterpret_cast<ItemPointer>(DatumGetPointer(row->tts_values[place])));
            fits =
                stored_.size() % kRowsPerCheck != 0 || call_.memory.peak() <= pg::max_memory() / 2;
            return fits;
        });
        is_kept_ = call_.memory.take_array<bool>(stored_.size());
        if (!fits) {
            return;
        }
        row_of_rank_ = call_.memory.take_array<Id>(stored_.size());  // plus 1
        for (Id row = 0; row < stored_.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            if (Id* slot = slot_of(stored_.get(row, rank_))) {
                *slot = row + 1;
            }
        }
    }

    // The live view has the table's columns.
    void compare_with(const stored::Member& live) {
        source_.with_from(live.identity())
            .select(columns_)
            .run(call_, {}, [&](TupleTableSlot* row) {
                const Id* slot = slot_of({row->tts_values[rank_], row->tts_isnull[rank_]});
                if (slot != nullptr && *slot != 0 && is_same(*slot - 1, row)) {
                    is_kept_[*slot - 1] = true;
                } else {
                    tuplestore_putvalues(fresh_, row->tts_tupleDescriptor, row->tts_values,
                                         row->tts_isnull);
                }
                return true;
            });
    }

    // Returns whether enough has changed for the statistics to be out of date.
    bool write(const stored::Member& table) {
        constexpr int64 kChangesWorthAnalyzing = 10;  // one row in so many
        const int64 stale = std::ranges::count(is_kept_, false);
        const int64 fresh = tuplestore_tuple_count(fresh_);
        if (stale > 0 && stale == stored_.size()) {
            sql::execute(psprintf("DELETE FROM %s", table.identity()));
        } else {
            delete_stale(table);
        }
        if (fresh > 0) {
            EphemeralNamedRelationData rows{{pstrdup("hierarchy_fresh_rows"), table.id(), nullptr,
                                             ENR_NAMED_TUPLESTORE, static_cast<double>(fresh)},
                                            fresh_};
            sql::execute(
                psprintf("INSERT INTO %s SELECT * FROM %s", table.identity(), rows.md.name), {},
                &rows);
        }
        tuplestore_end(fresh_);
        pg::report_progress("rows refreshed", fresh);
        return std::max(stale, fresh) * kChangesWorthAnalyzing > stored_.size();
    }

private:
    [[nodiscard]] Id* slot_of(NullableDatum rank) const {
        const auto index = static_cast<uint64>(DatumGetInt64(rank.value)) - 1;
        return !rank.isnull && index < row_of_rank_.size() ? &row_of_rank_[index] : nullptr;
    }

    // Compares the values by their bytes, since 1.0 and 1.00 are equal and yet differ.
    [[nodiscard]] bool is_same(Id row, const TupleTableSlot* fresh) const {
        const char* record = stored_.record(row);
        for (int i = stored_.column_count(); i-- > 0;) {
            const NullableDatum old = stored_.get(record, i);
            if (old.isnull != fresh->tts_isnull[i] ||
                (!old.isnull && old.value != fresh->tts_values[i] &&
                 !datum_image_eq(old.value, fresh->tts_values[i], stored_.is_by_value(i),
                                 stored_.type_length(i)))) {
                return false;
            }
        }
        return true;
    }

    // In pieces, since the server sorts each list without heeding a cancel.
    void delete_stale(const stored::Member& table) {
        constexpr std::size_t kPiece = std::size_t{1} << 16;
        const char* command = psprintf("DELETE FROM %s WHERE ctid = ANY ($1)", table.identity());
        Array<Datum> piece(call_.memory);
        for (Id row = 0; row < stored_.size(); ++row) {
            CHECK_FOR_INTERRUPTS();
            if (!is_kept_[row]) {
                piece.add(PointerGetDatum(&places_[row]));
            }
            if (piece.size() == kPiece || (row + 1 == stored_.size() && !piece.empty())) {
                ArrayType* list = construct_array(piece.data(), piece.count(), TIDOID,
                                                  sizeof(ItemPointerData), false, TYPALIGN_SHORT);
                sql::execute(command, pg::Parameter{TIDARRAYOID, PointerGetDatum(list), false});
                pfree(list);
                piece.clear();
            }
        }
    }

    const pg::Call& call_;
    sql::Source source_;
    sql::SelectList columns_;
    int rank_;
    rows::RowStore stored_;
    Array<ItemPointerData> places_;
    std::span<bool> is_kept_;
    std::span<Id> row_of_rank_;
    Tuplestorestate* fresh_;
};

}  // namespace

// The lock lets readers in and keeps a second refresh out. The rest is one transaction's writes.
void refresh(const pg::Call& call, const stored::Named& named) {
    const stored::Member& rows = *named.find(stored::role::kRows);
    sql::as_owner(storage_owner(named), [&] {
        sql::execute(psprintf("LOCK TABLE %s IN SHARE ROW EXCLUSIVE MODE", rows.identity()));
        prepare_replicated_refresh(named);
        // A comparison with outdated rows would leave a mixture of two refreshes.
        check_unchanged(
            call, psprintf("SELECT sum(hashtidextended(ctid, 0))::text FROM %s", rows.identity()),
            "The hierarchy has been refreshed since this transaction began.");
        prepare_to_store(call, named, parses_key(named));
        auto& comparison = make<Comparison>(call, rows);
        PushActiveSnapshot(GetTransactionSnapshot());
        comparison.read_stored();
        comparison.compare_with(*named.find(stored::role::kLive));
        PopActiveSnapshot();
        if (comparison.write(rows)) {
            sql::execute(psprintf("ANALYZE %s", rows.identity()));
        }
    });
}

}  // namespace hierarchy::named
