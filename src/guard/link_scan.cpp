#include "guard/link_scan.h"

extern "C" {
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "storage/bufmgr.h"
#include "storage/procarray.h"
#include "utils/snapmgr.h"
}

namespace hierarchy::guard {

// What the header of a row's version says.
struct RowHeader {
    explicit RowHeader(TupleTableSlot* row) {
        const auto* stored = reinterpret_cast<BufferHeapTupleTableSlot*>(row);
        HeapTupleHeader header = stored->base.tuple->t_data;
        LockBuffer(stored->buffer, BUFFER_LOCK_SHARE);
        writer = HeapTupleHeaderGetXmin(header);
        if ((header->t_infomask & HEAP_UPDATED) == 0 &&
            TransactionIdIsCurrentTransactionId(writer)) {
            inserted_by = HeapTupleHeaderGetCmin(header);
        }
        if ((header->t_infomask & HEAP_XMAX_INVALID) == 0 &&
            !HEAP_XMAX_IS_LOCKED_ONLY(header->t_infomask)) {
            deleter = HeapTupleHeaderGetUpdateXid(header);
            if (!HeapTupleHeaderIndicatesMovedPartitions(header) &&
                !ItemPointerEquals(&header->t_ctid, &row->tts_tid)) {
                successor = header->t_ctid;
            }
        }
        LockBuffer(stored->buffer, BUFFER_LOCK_UNLOCK);
    }

    TransactionId writer;
    TransactionId deleter = InvalidTransactionId;
    std::optional<ItemPointerData> successor;  // the version that the deleter put in its place
    std::optional<CommandId> inserted_by;      // if this transaction inserted it
};

bool has_same_value(TupleTableSlot* before, TupleTableSlot* after, AttrNumber column) {
    NullableDatum old{};
    NullableDatum fresh{};
    old.value = slot_getattr(before, column, &old.isnull);
    fresh.value = slot_getattr(after, column, &fresh.isnull);
    if (old.isnull || fresh.isnull) {
        return old.isnull == fresh.isnull;
    }
    const auto* shape = TupleDescAttr(before->tts_tupleDescriptor, column - 1);
    return datum_image_eq(old.value, fresh.value, shape->attbyval, shape->attlen);
}

KeyReader::KeyReader(const Side& side) : parts_(side.parts) {
    for (auto* part : items_of<Expr>(parts_)) {
        const bool is_column = IsA(part, Var) && castNode(Var, part)->varattno > 0;
        if (expressions_.add(is_column ? nullptr : ExecInitExpr(part, nullptr)) != nullptr &&
            context_ == nullptr) {
            context_ = CreateStandaloneExprContext();
        }
        key_.add({});
    }
}

const NullableDatum* KeyReader::read(TupleTableSlot* row) {
    if (context_ != nullptr) {
        ResetExprContext(context_);
        context_->ecxt_scantuple = row;
    }
    for (int i = 0; i < key_.count(); ++i) {
        auto& [value, is_null] = key_[i];
        value = expressions_[i] == nullptr
                    ? slot_getattr(row, list_nth_node(Var, parts_, i)->varattno, &is_null)
                    : ExecEvalExprSwitchContext(expressions_[i], context_, &is_null);
        if (is_null) {
            return nullptr;
        }
    }
    return key_.data();
}

// Holding the snapshot keeps every version that counts from being pruned.
LinkScan::LinkScan(const GuardPlan& plan, CommandId batch)
    : snapshot_(RegisterSnapshot(GetLatestSnapshot())), batch_(batch) {
    for (const Leaf& leaf : plan.leaves) {
        Relation table = table_open(leaf.relation, NoLock);
        OpenLeaf& open = tables_.add({&leaf,
                                      table,
                                      table_slot_create(table, nullptr),
                                      {&leaf.node, KeyReader(leaf.node)},
                                      {}});
        for (const Side& parent : leaf.parents) {
            open.parents.add({&parent, KeyReader(parent)});
        }
    }
}

// Whether it is another transaction, open when the scan began, that has not aborted since.
bool LinkScan::is_open(TransactionId transaction) const {
    return TransactionIdIsNormal(transaction) &&
           !TransactionIdIsCurrentTransactionId(transaction) &&
           XidInMVCCSnapshot(transaction, snapshot_) &&
           (TransactionIdIsInProgress(transaction) || TransactionIdDidCommit(transaction));
}

// An update that leaves the keys alone removes no link. Nobody checks it, and the index may not
// have its new version yet, so the old version must stand for that one too.
TransactionId LinkScan::remover_of(OpenLeaf& open, const RowHeader& header, int most_steps) const {
    const auto keeps = [&](AttrNumber column) {
        return has_same_value(open.row, open.successor, column);
    };
    for (RowHeader version = header; is_open(version.deleter) && most_steps-- > 0;) {
        CHECK_FOR_INTERRUPTS();
        const TransactionId deleter = version.deleter;
        if (open.successor == nullptr) {
            open.successor = table_slot_create(open.table, nullptr);
        }
        if (!version.successor.has_value() ||
            !table_tuple_fetch_row_version(open.table, &*version.successor, SnapshotAny,
                                           open.successor)) {
            return deleter;
        }
        version = RowHeader(open.successor);
        if (version.writer != deleter || !std::ranges::all_of(open.leaf->key_columns, keeps)) {
            return deleter;
        }
    }
    return InvalidTransactionId;
}

bool LinkScan::offer(OpenLeaf& open, std::span<OpenSide> parents, Direction direction,
                     Visit visit) const {
    // A row has one visible version, but may have so many others that following each to the end
    // would take quadratic time. To miss a remover of those costs at most a needless wait.
    constexpr int kStepsFromUncommitted = 8;
    CHECK_FOR_INTERRUPTS();
    const bool is_visible = table_tuple_satisfies_snapshot(open.table, open.row, snapshot_);
    const RowHeader header(open.row);
    if (!is_visible && !is_open(header.writer)) {
        return true;  // It was dead when the scan began, or never lived.
    }
    const Doubt doubt{is_visible ? InvalidTransactionId : header.writer,
                      remover_of(open, header, is_visible ? INT_MAX : kStepsFromUncommitted)};
    if (!is_visible && doubt.remover == doubt.adder) {
        return true;
    }
    const NullableDatum* node = open.node.reader.read(open.row);
    const bool is_up = direction == Direction::kUp;
    if (is_up && node == nullptr) {
        return true;
    }
    // A row with no key can be found only from above, even by its own check.
    const bool is_in_batch = node != nullptr && header.inserted_by == batch_;
    return std::ranges::all_of(parents, [&](OpenSide& side) {
        const NullableDatum* parent = side.reader.read(open.row);
        return parent == nullptr ||
               visit({is_up ? node : parent, is_up ? parent : node, doubt, is_in_batch});
    });
}

bool LinkScan::each_row(OpenLeaf& open, OpenSide& by, const NullableDatum* key,
                        FunctionRef<bool()> take) {
    bool goes_on = true;
    if (key == nullptr) {
        TableScanDesc scan = table_beginscan(open.table, SnapshotAny, 0, nullptr);
        while (goes_on && table_scan_getnextslot(scan, ForwardScanDirection, open.row)) {
            goes_on = take();
        }
        table_endscan(scan);
        return goes_on;
    }
    const auto& columns = by.side->columns;
    if (by.scan == nullptr) {
        by.scan = pg::begin_index_scan(open.table, index_open(by.side->index, AccessShareLock),
                                       SnapshotAny, columns.count());
        by.keys = static_cast<ScanKey>(palloc(columns.size() * sizeof(ScanKeyData)));
        for (int i = 0; i < columns.count(); ++i) {
            ScanKeyEntryInitialize(&by.keys[i], 0, i + 1, BTEqualStrategyNumber, columns[i].subtype,
                                   columns[i].collation, columns[i].equal, 0);
        }
    }
    for (int i = 0; i < columns.count(); ++i) {
        by.keys[i].sk_argument = key[columns[i].part].value;
    }
    index_rescan(by.scan, by.keys, columns.count(), nullptr, 0);
    while (goes_on && index_getnext_slot(by.scan, ForwardScanDirection, open.row)) {
        goes_on = take();
    }
    return goes_on;
}

void LinkScan::each(Direction direction, const NullableDatum* key, Visit visit) {
    bool goes_on = true;
    for (OpenLeaf& open : tables_) {
        const auto read = [&](OpenSide& by, std::span<OpenSide> parents) {
            goes_on = goes_on && each_row(open, by, key,
                                          [&] { return offer(open, parents, direction, visit); });
        };
        if (direction == Direction::kUp || key == nullptr) {
            read(open.node, open.parents);
            continue;
        }
        for (OpenSide& parent : open.parents) {
            read(parent, {&parent, 1});
        }
    }
}

std::uint64_t LinkScan::most_links() const {
    std::uint64_t links = 0;
    for (const OpenLeaf& open : tables_) {
        links += open.parents.size() * RelationGetNumberOfBlocks(open.table) * MaxHeapTuplesPerPage;
    }
    return links;
}

void LinkScan::close() {
    const auto end_scan = [](const OpenSide& side) {
        if (side.scan != nullptr) {
            Relation index = side.scan->indexRelation;
            index_endscan(side.scan);
            index_close(index, NoLock);
        }
    };
    for (OpenLeaf& open : tables_) {
        end_scan(open.node);
        std::ranges::for_each(open.parents, end_scan);
        ExecDropSingleTupleTableSlot(open.row);
        if (open.successor != nullptr) {
            ExecDropSingleTupleTableSlot(open.successor);
        }
        table_close(open.table, NoLock);
    }
    UnregisterSnapshot(snapshot_);
}

}  // namespace hierarchy::guard
