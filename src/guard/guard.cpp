// A guard forbids some paths: cycles, or all that are too long. Transactions can each write a part
// of one, and no snapshot of theirs shows the other parts. So, as with an exclusion constraint, a
// row is checked after it has been written, against uncommitted rows too. Of all the writers of a
// path's links, the one that checks last sees every link. If a link is another transaction's, it
// waits for that one and looks again.
//
// Nothing is locked, so a writer waits only where such a path may really come about. And since any
// look after the write will do, the rows of one statement share what they learn.
//
// The exception is a partition that the transaction itself has attached. Others cannot look into it
// yet, so a write to it keeps all other writers of the table out.
#include "guard/checker.h"

extern "C" {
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
    if (leaf.key_columns.size() <= keys.key_columns.size()) {
        keys.count = leaf.key_columns.count();
        std::ranges::copy(leaf.key_columns, keys.key_columns.begin());
    }
}

void refuse_writer(const TriggerData& event, const GuardPlan& plan) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("permission denied to evaluate the keys of trigger \"%s\" on table \"%s\"",
                   event.tg_trigger->tgname, get_rel_name(plan.table)),
            errdetail_internal("%s", plan.objection.detail), errhint("%s", plan.objection.hint));
}

}  // namespace

void check_row(FunctionCallInfo info) {
    const pg::Arguments arguments(info, {});
    const TriggerData* event = arguments.trigger();
    if (event == nullptr || !TRIGGER_FIRED_AFTER(event->tg_event) ||
        !TRIGGER_FIRED_FOR_ROW(event->tg_event)) {
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("%s must be fired AFTER a write, FOR EACH ROW",
                       get_func_name(arguments.function())),
                errhint("Create the trigger AFTER INSERT OR UPDATE ... FOR EACH ROW."));
    }
    const bool is_update = TRIGGER_FIRED_BY_UPDATE(event->tg_event);
    TriggerKeys keys = keys_of(*event->tg_trigger);
    const auto keeps_keys = [&] {
        return is_update && keys.count >= 0 &&
               std::all_of(keys.key_columns.begin(), keys.key_columns.begin() + keys.count,
                           [&](AttrNumber column) {
                               return has_same_value(event->tg_trigslot, event->tg_newslot, column);
                           });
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
        const NullableDatum* node = KeyReader(leaf.node).read(row);
        for (const Side& side : leaf.parents) {
            const NullableDatum* parent = KeyReader(side).read(row);
            if (parent != nullptr && (node != nullptr || plan.max_depth.has_value())) {
                checker.check(*event, node, parent);
            }
        }
    });
}

}  // namespace hierarchy::guard
