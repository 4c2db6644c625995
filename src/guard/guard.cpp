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

TriggerKeys& keys_of(const Trigger& trigger) {
    static std::array<TriggerKeys, 128> cache{};
    TriggerKeys& keys = cache[murmurhash32(trigger.tgoid) % cache.size()];
    if (const std::uint64_t now = sql::catalog_generation();
        keys.trigger != trigger.tgoid || keys.generation != now) {
        const Origin origin = trigger.tgisclone ? origin_of(trigger.tgoid) : Origin{trigger.tgoid};
        keys = {trigger.tgoid, now, origin, -1, {}};
    }
    return keys;
}

void note_columns(TriggerKeys& keys, const Leaf& leaf) {
    if (bms_num_members(leaf.key_columns) <= static_cast<int>(keys.key_columns.size())) {
        keys.count = 0;
        for (const int i : members_of(leaf.key_columns)) {
            // A virtual column may be computed from tableoid, which no update changes.
            if (const AttrNumber column = i + FirstLowInvalidHeapAttributeNumber; column > 0) {
                keys.key_columns[keys.count++] = column;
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
    TriggerKeys keys = keys_of(*event->tg_trigger);
    const auto keeps_keys = [&] {
        return is_update && keys.count >= 0 &&
               std::all_of(keys.key_columns.begin(), keys.key_columns.begin() + keys.count,
                           [&](AttrNumber column) { return leaves_alone(*event, column); });
    };
    if (TRIGGER_FIRED_BY_DELETE(event->tg_event) || keeps_keys()) {
        return;
    }

    // A trigger's row was written by this transaction, unless the table is foreign. The plan
    // refuses such a table.
    TupleTableSlot* row = is_update ? event->tg_newslot : event->tg_trigslot;
    HeapTupleHeader header = (is_update ? event->tg_newtuple : event->tg_trigtuple)->t_data;
    const bool is_own = TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetRawXmin(header));
    Checker& checker = Checker::serving(
        info, keys.origin, is_own ? HeapTupleHeaderGetCmin(header) : GetCurrentCommandId(false));
    const GuardPlan& plan = checker.plan();
    const Leaf& leaf = plan.leaf(RelationGetRelid(event->tg_relation));
    if (keys.count < 0) {
        note_columns(keys, leaf);
        if (TriggerKeys& kept = keys_of(*event->tg_trigger);
            kept.generation == checker.generation()) {
            note_columns(kept, leaf);
        }
        if (keeps_keys()) {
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
