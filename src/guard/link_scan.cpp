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
namespace {

bool may_commit(TransactionId transaction) {
    return TransactionIdIsInProgress(transaction) || TransactionIdDidCommit(transaction);
}

// Nothing is returned for a version that was dead when the snapshot was taken, or never lived.
std::optional<TransactionId> doubt_of(Relation table, TupleTableSlot* row, Snapshot snapshot) {
    const bool is_visible = table_tuple_satisfies_snapshot(table, row, snapshot);
    const auto* stored = reinterpret_cast<BufferHeapTupleTableSlot*>(row);
    HeapTupleHeader header = stored->base.tuple->t_data;
    LockBuffer(stored->buffer, BUFFER_LOCK_SHARE);
    const bool is_deleted = (header->t_infomask & HEAP_XMAX_INVALID) == 0 &&
                            !HEAP_XMAX_IS_LOCKED_ONLY(header->t_infomask);
    const TransactionId deleter =
        is_visible && is_deleted ? HeapTupleHeaderGetUpdateXid(header) : InvalidTransactionId;
    const TransactionId other = is_visible ? deleter : HeapTupleHeaderGetXmin(header);
    LockBuffer(stored->buffer, BUFFER_LOCK_UNLOCK);

    if (TransactionIdIsNormal(other) && !TransactionIdIsCurrentTransactionId(other) &&
        XidInMVCCSnapshot(other, snapshot) && may_commit(other)) {
        return other;
    }
    return is_visible ? std::optional(InvalidTransactionId) : std::nullopt;
}

}  // namespace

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
LinkScan::LinkScan(const GuardPlan& plan) : snapshot_(RegisterSnapshot(GetLatestSnapshot())) {
    for (const Leaf& leaf : plan.leaves) {
        Relation table = table_open(leaf.relation, NoLock);
        tables_.add({&leaf, table, table_slot_create(table, nullptr), KeyReader(leaf.node),
                     KeyReader(leaf.parent)});
    }
}

void LinkScan::end_index_scan(OpenLeaf& open) {
    if (open.scan != nullptr) {
        Relation index = open.scan->indexRelation;
        index_endscan(std::exchange(open.scan, nullptr));
        index_close(index, NoLock);
    }
}

void LinkScan::start_index_scan(OpenLeaf& open, const Side& side, const NullableDatum* key) {
    const int count = side.columns.count();
    if (open.side != &side) {
        end_index_scan(open);
        open.side = &side;
        open.scan = pg::begin_index_scan(open.table, index_open(side.index, AccessShareLock),
                                         SnapshotAny, count);
        open.keys = static_cast<ScanKey>(palloc(count * sizeof(ScanKeyData)));
        for (int i = 0; i < count; ++i) {
            const Side::Column& column = side.columns[i];
            ScanKeyEntryInitialize(&open.keys[i], 0, i + 1, BTEqualStrategyNumber, column.subtype,
                                   column.collation, column.equal, 0);
        }
    }
    for (int i = 0; i < count; ++i) {
        open.keys[i].sk_argument = key[side.columns[i].part].value;
    }
    index_rescan(open.scan, open.keys, count, nullptr, 0);
}

bool LinkScan::offer(OpenLeaf& open, Visit visit) {
    CHECK_FOR_INTERRUPTS();
    const std::optional<TransactionId> doubt = doubt_of(open.table, open.row, snapshot_);
    const NullableDatum* node = doubt.has_value() ? open.node.read(open.row) : nullptr;
    const NullableDatum* parent = node != nullptr ? open.parent.read(open.row) : nullptr;
    return parent == nullptr || visit({node, parent, doubt.value_or(0)});
}

void LinkScan::each(Side Leaf::*side, const NullableDatum* key, Visit visit) {
    bool goes_on = true;
    for (OpenLeaf& open : tables_) {
        if (goes_on && key != nullptr) {
            start_index_scan(open, open.leaf->*side, key);
            while (goes_on && index_getnext_slot(open.scan, ForwardScanDirection, open.row)) {
                goes_on = offer(open, visit);
            }
        } else if (goes_on) {
            TableScanDesc scan = table_beginscan(open.table, SnapshotAny, 0, nullptr);
            while (goes_on && table_scan_getnextslot(scan, ForwardScanDirection, open.row)) {
                goes_on = offer(open, visit);
            }
            table_endscan(scan);
        }
    }
}

std::uint64_t LinkScan::most_links() const {
    std::uint64_t blocks = 0;
    for (const OpenLeaf& open : tables_) {
        blocks += RelationGetNumberOfBlocks(open.table);
    }
    return blocks * MaxHeapTuplesPerPage;
}

void LinkScan::close() {
    for (OpenLeaf& open : tables_) {
        end_index_scan(open);
        ExecDropSingleTupleTableSlot(open.row);
        table_close(open.table, NoLock);
    }
    UnregisterSnapshot(snapshot_);
}

}  // namespace hierarchy::guard
