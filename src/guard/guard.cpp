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

#include "core/generate.h"
#include "guard/ancestry.h"
#include "pg/settings.h"

extern "C" {
#include "access/sysattr.h"
#include "access/xact.h"
#include "catalog/pg_inherits.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
#include "utils/rel.h"
}

namespace hierarchy::guard {
namespace {

// Enough of a trigger's set-up to pass over an update that leaves the keys alone.
struct Sketch {
    Oid trigger;
    std::uint64_t generation;
    Origin origin;
    int count;  // -1 until the columns are known, and if they are too many
    std::array<AttrNumber, 8> key_columns;
};

Sketch& sketch_of(const Trigger& trigger) {
    static std::array<Sketch, 128> sketches{};
    Sketch& sketch = sketches[murmurhash32(trigger.tgoid) % sketches.size()];
    if (const std::uint64_t now = pg::catalog_generation();
        sketch.trigger != trigger.tgoid || sketch.generation != now) {
        const Origin origin = trigger.tgisclone ? origin_of(trigger.tgoid) : Origin{trigger.tgoid};
        sketch = {trigger.tgoid, now, origin, -1, {}};
    }
    return sketch;
}

void note_columns(Sketch& sketch, const Leaf& leaf) {
    if (bms_num_members(leaf.key_columns) <= static_cast<int>(sketch.key_columns.size())) {
        sketch.count = 0;
        for (int i = -1; (i = bms_next_member(leaf.key_columns, i)) >= 0;) {
            sketch.key_columns[sketch.count++] = i + FirstLowInvalidHeapAttributeNumber;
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

// Checks the rows that the transaction wrote before this checker was made. It lasts as long as the
// query that made it, and serves the triggers of all the partitions.
class Checker {
public:
    // Finds or makes a checker that began after the command `written`, and so sees its rows.
    static Checker& serving(FunctionCallInfo info, const Origin& origin, CommandId written);

    explicit Checker(const pg::Call& call)
        : plan_(pg::plan_for<Plan>(call)),
          trigger_(call.subject),
          context_(call.memory.context()),
          next_(std::exchange(first, this)) {
        pg::on_reset(context_, unlist, this);
    }

    [[nodiscard]] const Plan& plan() const { return plan_; }

    void check(const TriggerData& event, const NullableDatum* node, const NullableDatum* parent);

private:
    static void unlist(void* checker);

    void forget();
    bool has_children(LinkScan& scan, const NullableDatum* key) const;
    Id know(const NullableDatum* node, bool may_be_leaf);
    [[noreturn]] void refuse(const TriggerData& event, std::span<const Id> cycle) const;

    static inline Checker* first = nullptr;

    const Plan& plan_;
    Oid trigger_;
    MemoryContext context_;
    Checker* next_;
    CommandId begun_ = GetCurrentCommandId(false);
    SubTransactionId subtransaction_ = GetCurrentSubTransactionId();
    bool is_alone_ = false;  // it began with all other writers locked out
    pg::Memory* memory_ = nullptr;
    Ancestry* ancestry_ = nullptr;
};

void Checker::unlist(void* checker) {
    Checker** place = &first;
    while (*place != checker) {
        place = &(*place)->next_;
    }
    *place = (*place)->next_;
}

Checker& Checker::serving(FunctionCallInfo info, const Origin& origin, CommandId written) {
    const bool is_alone = TransactionIdIsCurrentTransactionId(origin.copied_by);
    for (Checker* checker = first; checker != nullptr; checker = checker->next_) {
        if (checker->trigger_ == origin.trigger && written < checker->begun_ &&
            (checker->is_alone_ || !is_alone) &&
            checker->subtransaction_ == GetCurrentSubTransactionId()) {
            return *checker;
        }
    }
    // This trigger's earlier checker is too old for the row, as after a cascading foreign key
    // wrote.
    FmgrInfo& site = *info->flinfo;
    if (site.fn_extra != nullptr) {
        MemoryContextDelete(static_cast<MemoryContext>(std::exchange(site.fn_extra, nullptr)));
    }
    CommandCounterIncrement();
    if (is_alone) {
        LockRelationOid(origin.relation, ShareRowExclusiveLock);
        list_free(find_all_inheritors(origin.relation, ShareRowExclusiveLock, nullptr));
    }
    // No lock that a writer holds keeps a partition from being attached.
    AcceptInvalidationMessages();
    MemoryContext context = pg::make_call_context(site.fn_mcxt);
    site.fn_extra = context;
    Checker* checker = nullptr;
    pg::in_context(context, [&] {
        pg::Call call{pg::Arguments(info), {}, pg::make<pg::Memory>()};
        call.subject = origin.trigger;
        checker = &pg::make<Checker>(call);
    });
    checker->is_alone_ = is_alone;
    return *checker;
}

void Checker::forget() {
    if (ancestry_ != nullptr) {
        ancestry_ = nullptr;
        MemoryContextDelete(memory_->context());
    }
}

bool Checker::has_children(LinkScan& scan, const NullableDatum* key) const {
    bool found = !plan_.has_parent_index;
    if (!found) {
        scan.each(&Leaf::parent, key, [&](const Link&) { return !(found = true); });
    }
    return found;
}

// The key's number in the ancestry, or kNone if it has no children and so is nobody's ancestor.
Id Checker::know(const NullableDatum* node, bool may_be_leaf) {
    Id known = ancestry_ != nullptr ? ancestry_->find(node) : kNone;
    if (known != kNone) {
        return known;
    }
    CommandCounterIncrement();
    LinkScan scan(plan_);
    if (!may_be_leaf || has_children(scan, node)) {
        if (ancestry_ != nullptr && memory_->peak() > pg::max_memory() / 2) {
            forget();
        }
        if (ancestry_ == nullptr) {
            pg::in_context(pg::make_call_context(context_), [&] {
                memory_ = &pg::make<pg::Memory>();
                ancestry_ = &pg::make<Ancestry>(*memory_, plan_);
            });
        }
        known = ancestry_->explore(scan, node);
    }
    scan.close();
    return known;
}

void Checker::refuse(const TriggerData& event, std::span<const Id> cycle) const {
    // From the top down, as the generator shows a path.
    const std::size_t shown = std::min(cycle.size() + 1, core::Refusal::kMaxShown);
    const char* path = pg::join(static_cast<int>(shown), " -> ", [&](int i) {
        return ancestry_->show_node_of(cycle[(cycle.size() - i) % cycle.size()]);
    });
    const char* rest =
        shown <= cycle.size() ? psprintf(" -> (%zu more)", cycle.size() + 1 - shown) : "";
    ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("row of relation \"%s\" would be its own ancestor", get_rel_name(plan_.table)),
            plan_.may_show_keys() ? errdetail("The path is %s%s.", path, rest) : 0,
            errtableconstraint(event.tg_relation, event.tg_trigger->tgname));
}

void Checker::check(const TriggerData& event, const NullableDatum* node,
                    const NullableDatum* parent) {
    // The links that earlier rows have read may be out of date. So a cycle among them is only a
    // suspicion, which a fresh read must confirm.
    for (bool is_fresh = ancestry_ == nullptr, is_first = true;;
         is_fresh = true, is_first = false) {
        const Id own = know(node, is_first);
        const Id above = own == kNone ? kNone : ancestry_->find(parent);
        if (own == kNone || !ancestry_->reach_each_other(own, above)) {
            return;
        }
        if (is_fresh) {
            if (const auto certain = ancestry_->cycle_through(own, above, false);
                !certain.empty()) {
                refuse(event, certain);
            }
            const auto possible = ancestry_->cycle_through(own, above, true);
            if (possible.empty()) {
                return;  // The row has been moved again since.
            }
            const Id* doubtful = std::ranges::find_if(
                possible, [&](Id link) { return TransactionIdIsValid(ancestry_->doubt_of(link)); });
            XactLockTableWait(ancestry_->doubt_of(*doubtful), nullptr, nullptr, XLTW_None);
        }
        forget();
    }
}

}  // namespace

void check_row(FunctionCallInfo info) {
    const TriggerData* event = pg::Arguments(info).trigger();
    if (event == nullptr || !TRIGGER_FIRED_AFTER(event->tg_event) ||
        !TRIGGER_FIRED_FOR_ROW(event->tg_event)) {
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("hierarchy_no_cycles must be fired AFTER a write, FOR EACH ROW"),
                errhint("Create the trigger AFTER INSERT OR UPDATE ... FOR EACH ROW."));
    }
    const bool is_update = TRIGGER_FIRED_BY_UPDATE(event->tg_event);
    const auto keeps_keys = [&](const Sketch& sketch) {
        return is_update && sketch.count >= 0 &&
               std::all_of(sketch.key_columns.begin(), sketch.key_columns.begin() + sketch.count,
                           [&](AttrNumber column) { return leaves_alone(*event, column); });
    };
    const Sketch known = sketch_of(*event->tg_trigger);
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
    const Leaf& leaf = checker.plan().leaf(RelationGetRelid(event->tg_relation));
    if (known.count < 0) {
        Sketch& sketch = sketch_of(*event->tg_trigger);
        note_columns(sketch, leaf);
        if (keeps_keys(sketch)) {
            return;
        }
    }
    KeyReader nodes(leaf.node);
    KeyReader parents(leaf.parent);
    const NullableDatum* node = nodes.read(row);
    const NullableDatum* parent = parents.read(row);
    if (node != nullptr && parent != nullptr) {
        checker.check(*event, node, parent);
    }
}

}  // namespace hierarchy::guard
