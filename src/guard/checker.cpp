#include "guard/checker.h"

#include "pg/lock_owner.h"
#include "pg/settings.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_inherits.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
}

namespace hierarchy::guard {
namespace {

Id find_in(KnownLinks* known, const NullableDatum* key) {
    return known == nullptr ? kNone : known->find(key);
}

}  // namespace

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
        // Rows that were checked before the others were locked out must be looked through again.
        checker->batch_ = is_alone ? InvalidCommandId : written;
    } else if (checker->batch_ != written && checker->batch_ != InvalidCommandId) {
        checker->forget();
        checker->batch_ = InvalidCommandId;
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
        pg::lock_for_transaction([&] {
            LockRelationOid(origin.relation, ShareRowExclusiveLock);
            list_free(find_all_inheritors(origin.relation, ShareRowExclusiveLock, nullptr));
        });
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

// Drops the known links when they have half the memory allowed. If the next rows need the same
// links, as in a long chain, each would then read them all again. So links that served few rows may
// be dropped only until they add up to the size of the table. After that they grow to the limit.
void Checker::make_room(const LinkScan& scan) {
    constexpr std::uint64_t kLinksPerCheck = 32;
    if (memory_ == nullptr || memory_->peak() <= pg::max_memory() / 2) {
        return;
    }
    const std::uint64_t links = (above_ == nullptr ? 0 : above_->link_count()) +
                                (below_ == nullptr ? 0 : below_->link_count());
    if (links <= kLinksPerCheck * links_checked_) {
        forget();
    } else if (links_wasted_ <= scan.most_links()) {
        links_wasted_ += links;
        forget();
    }
}

void Checker::forget() {
    if (memory_ != nullptr) {
        above_ = below_ = nullptr;
        links_checked_ = 0;
        MemoryContextDelete(std::exchange(memory_, nullptr)->context());
    }
}

LinkScan& Checker::scan_for(Look& look) const {
    if (look.scan.has_value()) {
        return *look.scan;
    }
    CommandCounterIncrement();
    const bool has_batch = plan_->max_depth.has_value() && plan_->checks_every_insert;
    return look.scan.emplace(*plan_, has_batch ? batch_ : InvalidCommandId);
}

// Whether a quick probe, which keeps nothing, shows that the key has no children but in the batch.
bool Checker::is_leaf(Look& look, const NullableDatum* key) const {
    int links_left = 32;
    bool has_none = plan_->has_parent_index;
    if (has_none) {
        scan_for(look).each(Direction::kDown, key, [&](const Link& link) {
            has_none = link.is_in_batch && --links_left > 0;
            return has_none;
        });
    }
    return has_none;
}

// The key's number among the known links. Unless the look is fresh, this may void earlier numbers.
Id Checker::know(Look& look, Direction direction, const NullableDatum* key) {
    KnownLinks*& known = direction == Direction::kUp ? above_ : below_;
    if (const Id number = find_in(known, key); number != kNone) {
        return number;
    }
    LinkScan& scan = scan_for(look);
    if (!look.is_fresh) {
        make_room(scan);
    }
    if (memory_ == nullptr) {
        pg::in_context(pg::make_call_context(context_), [&] { memory_ = &make<pg::Memory>(); });
    }
    if (known == nullptr) {
        pg::in_context(memory_->context(),
                       [&] { known = &make<KnownLinks>(*memory_, *plan_, direction); });
    }
    return known->explore(scan, key);
}

std::optional<Suspect> Checker::suspect_cycle(Look& look, const NullableDatum* node,
                                              const NullableDatum* parent) {
    if (find_in(above_, node) == kNone && is_leaf(look, node)) {
        return std::nullopt;
    }
    const Id own = know(look, Direction::kUp, node);
    const Id above = above_->find(parent);
    if (!above_->reach_each_other(own, above)) {
        return std::nullopt;
    }
    return Suspect{plan_, above_, own, above};
}

std::optional<Suspect> Checker::suspect_depth(Look& look, const NullableDatum* node,
                                              const NullableDatum* parent, Id limit) {
    if (node == nullptr) {
        return suspect_keyless(look, parent, limit);
    }
    Id own_below = kNone;
    std::uint64_t links_below = 0;
    if (find_in(below_, node) != kNone || !is_leaf(look, node)) {
        own_below = know(look, Direction::kDown, node);
        links_below = below_->height(own_below);
    }
    const Id above = know(look, Direction::kUp, parent);
    if (links_below + 1 + above_->height(above) <= limit) {
        return std::nullopt;
    }
    // Only the row's own links show whether it has been moved again since.
    const Id own = know(look, Direction::kUp, node);
    if (links_below + above_->height(own) <= limit) {
        return std::nullopt;
    }
    return Suspect{plan_, above_, own, above, below_, own_below};
}

// A row with no key is a leaf, and only its parent's links show whether it is still there.
std::optional<Suspect> Checker::suspect_keyless(Look& look, const NullableDatum* parent, Id limit) {
    const Id above = know(look, Direction::kUp, parent);
    if (above_->height(above) < limit) {
        return std::nullopt;
    }
    const Id below = know(look, Direction::kDown, parent);
    if (below_->height(below) == 0) {
        return std::nullopt;
    }
    return Suspect{plan_, above_, above, kNone, below_, below, true};
}

void Checker::check(const TriggerData& event, const NullableDatum* node,
                    const NullableDatum* parent) {
    ++links_checked_;
    // The links that earlier rows have read may be out of date, so only a fresh look can convict.
    for (;; forget()) {
        Look look{memory_ == nullptr};
        const std::optional<Id> limit = plan_->max_depth;
        const std::optional<Suspect> suspect = limit.has_value()
                                                   ? suspect_depth(look, node, parent, *limit)
                                                   : suspect_cycle(look, node, parent);
        if (look.scan.has_value()) {
            look.scan->close();
        }
        if (!suspect.has_value()) {
            return;
        }
        if (look.is_fresh) {
            suspect->refuse_if_certain(event);
            const TransactionId rival = suspect->find_rival(splits_left_);
            if (!TransactionIdIsValid(rival)) {
                return;
            }
            XactLockTableWait(rival, nullptr, nullptr, XLTW_None);
        }
    }
}

}  // namespace hierarchy::guard
