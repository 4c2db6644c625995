#include "guard/known_links.h"

#include "core/row_groups.h"
#include "rows/key_values.h"

namespace hierarchy::guard {

KnownLinks::KnownLinks(pg::Memory& memory, const GuardPlan& plan, Direction direction)
    : memory_(&memory),
      types_(plan.types.copy()),
      direction_(direction),
      has_index_(direction == Direction::kUp ? plan.has_node_index : plan.has_parent_index),
      keeps_heights_(plan.max_depth.has_value()),
      keys_(memory, types_),
      links_(memory),
      doubts_(memory),
      summaries_(memory) {
    summaries_.add(0);  // of kKeyless
}

Id KnownLinks::find(const NullableDatum* key) {
    const Id found = keys_.find(key);
    return found == kNone ? kNone : found + 1;
}

Id KnownLinks::add(const NullableDatum* key) {
    return key == nullptr ? kKeyless : keys_.add(key) + 1;
}

void KnownLinks::add_link(Id from, const Link& link) {
    links_.add({from, add(link.to)});
    doubts_.add(link.doubt);
}

Id KnownLinks::explore(LinkScan& scan, const NullableDatum* key) {
    const Id first_key = key_count();
    const Id first_link = links_.size();
    const auto counts = [&](const Link& link) {
        return direction_ == Direction::kUp || !link.is_in_batch;
    };
    add(key);
    if (has_index_) {
        for (Id from = first_key; from < key_count(); ++from) {
            scan.each(direction_, key_of(from), [&](const Link& link) {
                if (counts(link) && find(link.from) == from) {
                    add_link(from, link);
                }
                return true;
            });
        }
    } else if (!std::exchange(has_all_links_, true)) {
        scan.each(direction_, nullptr, [&](const Link& link) {
            if (counts(link)) {
                add_link(add(link.from), link);
            }
            return true;
        });
    }
    summarize(first_key, first_link);
    return first_key;
}

void KnownLinks::summarize(Id first_key, Id first_link) {
    const Id count = key_count() - first_key;
    for (Id key = 0; key < count; ++key) {
        CHECK_FOR_INTERRUPTS();
        summaries_.add(keeps_heights_ ? 0 : first_key + key);
    }
    const auto added = std::span(links_).subspan(first_link);
    if (keeps_heights_) {
        pg::contain([&] { core::find_heights(*memory_, added, first_key, summaries_); });
        return;
    }
    // Keys are numbered as they are met, so in a tree every link leads to a later or an old key.
    if (std::ranges::none_of(
            added, [&](core::Edge link) { return link.to >= first_key && link.to < link.from; })) {
        return;
    }
    pg::contain([&] {
        core::Vector<core::Edge> inner(memory_);
        for (const core::Edge link : added) {
            memory_->tick();
            if (link.to >= first_key) {
                inner.push_back({link.from - first_key, link.to - first_key});
            }
        }
        const auto numbers = core::strong_components(*memory_, count, inner);
        core::sweep(*memory_, 0, count,
                    [&](Id key) { summaries_[first_key + key] = first_key + numbers[key]; });
    });
}

const core::Path& KnownLinks::path(Search search, const Outcome& outcome, Id start, Id second) {
    return pg::make_in_core([&] {
        auto edges = core::filled(*memory_, links_.size(), core::Edge{kNone, kNone});
        core::sweep(*memory_, 0, links_.size(), [&](Id link) {
            const auto [from, to] = links_[link];
            if (outcome.has(doubts_[link]) && (from != start || second == kNone || to == second)) {
                edges[link] = links_[link];
            }
        });
        return search(*memory_, edges, summaries_.size(), start);
    });
}

const char* KnownLinks::show(Id key) {
    return key == kKeyless ? "NULL" : rows::show_key({key_of(key), types_.size()}, types_);
}

}  // namespace hierarchy::guard
