// Two transactions can each write half of a cycle, and neither's snapshot shows the other half. So,
// as with an exclusion constraint, a row is checked after it has been written, against uncommitted
// rows too. Of all the writers of a cycle's links, the one that checks last sees every link. If a
// link is another transaction's, it waits for that one and looks again.
//
// Nothing is locked, so a writer waits only where a cycle may really come about. And since any look
// after the write will do, the rows of one statement share what they learn.
//
// The exception is a partition that the transaction itself has attached. Others cannot look into it
// yet, so a write to it keeps all other writers of the table out.
#include "guard/guard.h"

#include "guard/checker.h"

extern "C" {
#include "access/sysattr.h"
#include "access/xact.h"
}

namespace hierarchy::guard {
namespace {

// Enough of a trigger's set-up to pass over an update that leaves the keys alone. It holds
// until the catalogs change.
struct TriggerKeys {
    Oid trigger;
    std::uint64_t generation;
    Origin origin;
    int count;  // -1 until the columns are known, and if they are too many
    std::array<AttrNumber, 8> key_columns;
};

TriggerKeys& sketch_of(const Trigger& trigger) {
    static std::array<TriggerKeys, 128> sketches{};
    TriggerKeys& sketch = sketches[murmurhash32(trigger.tgoid) % sketches.size()];
    if (const std::uint64_t now = sql::catalog_generation();
        sketch.trigger != trigger.tgoid || sketch.generation != now) {
        const Origin origin = trigger.tgisclone ? origin_of(trigger.tgoid) : Origin{trigger.tgoid};
        sketch = {trigger.tgoid, now, origin, -1, {}};
    }
    return sketch;
}

void note_columns(TriggerKeys& sketch, const Leaf& leaf) {
    if (bms_num_members(leaf.key_columns) <= static_cast<int>(sketch.key_columns.size())) {
        sketch.count = 0;
        for (const int i : members_of(leaf.key_columns)) {
            // A virtual column may be computed from tableoid, which no update changes.
            if (const AttrNumber column = i + FirstLowInvalidHeapAttributeNumber; column > 0) {
                sketch.key_columns[sketch.count++] = column;
            }
        }
    }
}

bool leaves_alone(const TriggerData& event, AttrNumber column) {
    NullableDatum before{};
    NullableDatum after{};
    before.value = slot_getattr(event.tg_trigslot, column, &before.isnull);
    after.value = slot_getattr(event.tg_newslot, column, &after.isnull);
    const auto* shape = TupleDescAttr(RelationGetDescr(event.tg_relation), column - 1);
    return before.isnull || after.isnull
               ? before.isnull == after.isnull
               : datum_image_eq(before.value, after.value, shape->attbyval, shape->attlen);
}

void refuse_writer(const TriggerData& event, const GuardPlan& plan) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("permission denied to evaluate the keys of trigger \"%s\" on table \"%s\"",
                   event.tg_trigger->tgname, get_rel_name(plan.table)),
            errdetail_internal("%s", plan.objection.detail), errhint("%s", plan.objection.hint));
}

}  // namespace

void check_row(FunctionCallInfo info) {
    const TriggerData* event = pg::Arguments(info, {}).trigger();
    if (event == nullptr || !TRIGGER_FIRED_AFTER(event->tg_event) ||
        !TRIGGER_FIRED_FOR_ROW(event->tg_event)) {
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("hierarchy_no_cycles must be fired AFTER a write, FOR EACH ROW"),
                errhint("Create the trigger AFTER INSERT OR UPDATE ... FOR EACH ROW."));
    }
    const bool is_update = TRIGGER_FIRED_BY_UPDATE(event->tg_event);
    const auto keeps_keys = [&](const TriggerKeys& sketch) {
        return is_update && sketch.count >= 0 &&
               std::all_of(sketch.key_columns.begin(), sketch.key_columns.begin() + sketch.count,
                           [&](AttrNumber column) { return leaves_alone(*event, column); });
    };
    const TriggerKeys known = sketch_of(*event->tg_trigger);
    if (TRIGGER_FIRED_BY_DELETE(event->tg_event) || keeps_keys(known)) {
        return;
    }

    // A trigger's row was written by this transaction, unless the table is foreign, which the set-
    // up refuses.
    TupleTableSlot* row = is_update ? event->tg_newslot : event->tg_trigslot;
    HeapTupleHeader header = (is_update ? event->tg_newtuple : event->tg_trigtuple)->t_data;
    const bool is_own = TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetRawXmin(header));
    Checker& checker = Checker::serving(
        info, known.origin, is_own ? HeapTupleHeaderGetCmin(header) : GetCurrentCommandId(false));
    const GuardPlan& plan = checker.plan();
    const Leaf& leaf = plan.leaf(RelationGetRelid(event->tg_relation));
    if (known.count < 0) {
        TriggerKeys sketch = known;
        note_columns(sketch, leaf);
        if (TriggerKeys& kept = sketch_of(*event->tg_trigger);
            kept.generation == checker.generation()) {
            note_columns(kept, leaf);
        }
        if (keeps_keys(sketch)) {
            return;
        }
    }
    if (plan.objection.detail != nullptr) {
        refuse_writer(*event, plan);
    }
    plan.evaluating([&] {
        KeyReader nodes(leaf.node);
        KeyReader parents(leaf.parent);
        const NullableDatum* node = nodes.read(row);
        const NullableDatum* parent = parents.read(row);
        if (node != nullptr && parent != nullptr) {
            checker.check(*event, node, parent);
        }
    });
}

}  // namespace hierarchy::guard
