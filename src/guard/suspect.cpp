#include "guard/suspect.h"

#include "core/generate.h"

namespace hierarchy::guard {
namespace {

// A path that breaks the rule. Both halves begin at the suspect's node.
struct Breach {
    bool is_own_ancestor;
    std::span<const Id> up;
    std::span<const Id> down;
};

std::optional<Breach> keyless_breach_in(const Outcome& outcome, const Suspect& link) {
    const core::Path& down =
        link.below->path(core::longest_path, outcome, link.node_below, KnownLinks::kKeyless);
    if (down.edges.empty()) {
        return std::nullopt;  // The row has been moved again since.
    }
    const core::Path& up = link.above->path(core::longest_path, outcome, link.node);
    if (up.is_endless || up.edges.size() + 1 > link.plan->max_depth) {
        return Breach{false, up.edges, down.edges};
    }
    return std::nullopt;
}

std::optional<Breach> breach_in(const Outcome& outcome, const Suspect& link) {
    if (link.is_keyless) {
        return keyless_breach_in(outcome, link);
    }
    const core::Path& cycle =
        link.above->path(core::shortest_cycle, outcome, link.node, link.parent);
    if (!cycle.edges.empty()) {
        return Breach{true, cycle.edges, {}};
    }
    if (!link.plan->max_depth.has_value()) {
        return std::nullopt;
    }
    const core::Path& up = link.above->path(core::longest_path, outcome, link.node, link.parent);
    if (up.edges.empty()) {
        return std::nullopt;  // The row has been moved again since.
    }
    Breach breach{false, up.edges, {}};
    bool is_endless = up.is_endless;
    if (link.node_below != kNone) {
        const core::Path& down = link.below->path(core::longest_path, outcome, link.node_below);
        breach.down = down.edges;
        is_endless = is_endless || down.is_endless;
    }
    if (is_endless || breach.up.size() + breach.down.size() > *link.plan->max_depth) {
        return breach;
    }
    return std::nullopt;
}

// From the top down, as the generator shows a path.
const char* show_path(const Breach& breach, const Suspect& link) {
    const std::size_t above = breach.up.size();
    const std::size_t keys = above + 1 + breach.down.size();
    const std::size_t shown = std::min(keys, core::Refusal::kMaxShown);
    const char* path = sql::join(static_cast<int>(shown), " -> ", [&](std::size_t i) {
        if (i > above) {
            return link.below->show(link.below->end_of(breach.down[i - above - 1]));
        }
        return link.above->show(i == above ? link.node
                                           : link.above->end_of(breach.up[above - 1 - i]));
    });
    return shown < keys ? psprintf("%s -> (%zu more)", path, keys - shown) : path;
}

}  // namespace

void Suspect::refuse_if_certain(const TriggerData& event) const {
    const std::optional<Breach> breach = breach_in({.has_only_certain_links = true}, *this);
    if (!breach.has_value()) {
        return;
    }
    const char* table = get_rel_name(plan->table);
    const char* path =
        may_read_all_rows(plan->table, plan->key_columns) ? show_path(*breach, *this) : nullptr;
    const Id limit = plan->max_depth.value_or(0);
    ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            breach->is_own_ancestor
                ? errmsg("row of relation \"%s\" would be its own ancestor", table)
                : errmsg_plural("row of relation \"%s\" would be on a path of more than %u link",
                                "row of relation \"%s\" would be on a path of more than %u links",
                                limit, table, limit),
            path != nullptr ? errdetail("The path is %s.", path) : 0,
            errtableconstraint(event.tg_relation, event.tg_trigger->tgname));
}

// NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than `splits_left`.
TransactionId Suspect::find_rival(int& splits_left, const Outcome& outcome) const {
    const std::optional<Breach> breach = breach_in(outcome, *this);
    if (!breach.has_value()) {
        return InvalidTransactionId;
    }
    List* adders = NIL;
    List* removers = NIL;
    for (const auto& [known, links] : {std::pair{above, breach->up}, {below, breach->down}}) {
        for (const Id link : links) {
            CHECK_FOR_INTERRUPTS();
            const Doubt doubt = known->doubt_of(link);
            if (TransactionIdIsValid(doubt.adder)) {
                adders = list_append_unique_oid(adders, doubt.adder);
            }
            if (TransactionIdIsValid(doubt.remover)) {
                removers = list_append_unique_oid(removers, doubt.remover);
            }
        }
    }
    // The path needs this transaction to commit for one link, and to abort for another.
    for (const TransactionId torn : oids_of(adders)) {
        if (list_member_oid(removers, torn) && splits_left > 0) {
            --splits_left;
            const List* committed = lappend_oid(list_copy(outcome.committed), torn);
            const List* aborted = lappend_oid(list_copy(outcome.aborted), torn);
            const TransactionId rival =
                find_rival(splits_left, {false, committed, outcome.aborted});
            return TransactionIdIsValid(rival)
                       ? rival
                       : find_rival(splits_left, {false, outcome.committed, aborted});
        }
    }
    return linitial_oid(adders != NIL ? adders : removers);
}

}  // namespace hierarchy::guard
