#include "guard/checker.h"

#include "core/generate.h"
#include "pg/settings.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_inherits.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
}

namespace hierarchy::guard {

Checker::Checker(MemoryContext executor, Oid trigger)
    : executor_(executor), trigger_(trigger), next_(first) {
    pg::on_reset(context_, unlist, this);
    first = this;
}

void Checker::unlist(void* checker) {
    Checker** place = &first;
    while (*place != checker) {
        place = &(*place)->next_;
    }
    *place = (*place)->next_;
}

Checker& Checker::serving(FunctionCallInfo info, const Origin& origin, CommandId written) {
    // The trigger's slots are in the executor state's own memory. The function's fn_mcxt is not: at
    // a COMMIT in a procedure, it is the procedure's.
    MemoryContext executor = pg::Arguments(info, {}).trigger()->tg_trigslot->tts_mcxt;
    const Oid trigger = origin.trigger;
    Checker* checker = first;
    while (checker != nullptr && (checker->executor_ != executor || checker->trigger_ != trigger ||
                                  checker->writer_ != GetUserId())) {
        checker = checker->next_;
    }
    if (checker == nullptr) {
        pg::in_context(pg::make_call_context(executor),
                       [&] { checker = &make<Checker>(executor, trigger); });
    }
    const bool is_alone = TransactionIdIsCurrentTransactionId(origin.copied_by);
    if (written >= checker->begun_ || (is_alone && !checker->is_alone_)) {
        checker->begin(origin, is_alone);
    }
    // Between two rows, another trigger may have dropped an index or added a partition.
    if (checker->plan_ == nullptr || checker->generation_ != sql::catalog_generation()) {
        checker->take_plan(info);
    }
    return *checker;
}

void Checker::begin(const Origin& origin, bool is_alone) {
    forget();
    CommandCounterIncrement();
    begun_ = GetCurrentCommandId(false);
    if (is_alone) {
        LockRelationOid(origin.relation, ShareRowExclusiveLock);
        list_free(find_all_inheritors(origin.relation, ShareRowExclusiveLock, nullptr));
        is_alone_ = true;
    }
    // No lock that a writer holds keeps a partition from being attached.
    AcceptInvalidationMessages();
}

void Checker::take_plan(FunctionCallInfo info) {
    generation_ = sql::catalog_generation();
    MemoryContext context = pg::make_call_context(context_);
    const GuardPlan* plan = nullptr;
    pg::in_context(context, [&] {
        pg::Call call{pg::Arguments(info, {}), {}, make<pg::Memory>()};
        call.subject = trigger_;
        plan = &sql::plan_for<GuardPlan>(call);
    });
    if (plan_ != nullptr) {
        if (!plan->has_links_of(*plan_)) {
            forget();
        }
        MemoryContextDelete(plan_context_);
    }
    plan_ = plan;
    plan_context_ = context;
}

// Drops the ancestry when it has half the memory allowed. If the next rows need the same links, as
// in a long chain, each would then read them all again. So links that served few rows may be
// dropped only until they add up to the size of the table. After that the ancestry grows to the
// limit.
void Checker::make_room(const LinkScan& scan) {
    constexpr std::uint64_t kLinksPerRow = 32;
    if (ancestry_ == nullptr || memory_->peak() <= pg::max_memory() / 2) {
        return;
    }
    const std::uint64_t links = ancestry_->link_count();
    if (links <= kLinksPerRow * rows_served_) {
        forget();
    } else if (links_wasted_ <= scan.most_links()) {
        links_wasted_ += links;
        forget();
    }
}

void Checker::forget() {
    if (ancestry_ != nullptr) {
        ancestry_ = nullptr;
        rows_served_ = 0;
        MemoryContextDelete(memory_->context());
    }
}

// The key's number in the ancestry, or kNone if it has no children and so is nobody's ancestor.
Id Checker::read_above(const NullableDatum* node, bool may_be_leaf) {
    Id known = ancestry_ != nullptr ? ancestry_->find(node) : kNone;
    if (known != kNone) {
        return known;
    }
    CommandCounterIncrement();
    LinkScan scan(*plan_);
    bool is_leaf = may_be_leaf && plan_->has_parent_index;
    if (is_leaf) {
        scan.each(&Leaf::parent, node, [&](const Link&) { return is_leaf = false; });
    }
    if (!is_leaf) {
        make_room(scan);
        if (ancestry_ == nullptr) {
            pg::in_context(pg::make_call_context(context_), [&] {
                memory_ = &make<pg::Memory>();
                ancestry_ = &make<Ancestry>(*memory_, *plan_);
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
    const char* path = sql::join(static_cast<int>(shown), " -> ", [&](int i) {
        return ancestry_->show_node_of(cycle[(cycle.size() - i) % cycle.size()]);
    });
    const char* rest =
        shown <= cycle.size() ? psprintf(" -> (%zu more)", cycle.size() + 1 - shown) : "";
    ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("row of relation \"%s\" would be its own ancestor", get_rel_name(plan_->table)),
            may_read_all_rows(plan_->table, plan_->key_columns)
                ? errdetail("The path is %s%s.", path, rest)
                : 0,
            errtableconstraint(event.tg_relation, event.tg_trigger->tgname));
}

void Checker::check(const TriggerData& event, const NullableDatum* node,
                    const NullableDatum* parent) {
    ++rows_served_;
    // The links that earlier rows have read may be out of date. So a cycle among them is only a
    // suspicion, which a fresh read must confirm.
    for (bool is_fresh = ancestry_ == nullptr, is_first = true;;
         is_fresh = true, is_first = false) {
        const Id own = read_above(node, is_first);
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

}  // namespace hierarchy::guard
