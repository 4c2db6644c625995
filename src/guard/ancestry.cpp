#include "guard/ancestry.h"

#include "core/group_by.h"
#include "rows/key_values.h"

namespace hierarchy::guard {

Ancestry::Ancestry(pg::Memory& memory, const GuardPlan& plan)
    : memory_(&memory),
      types_(plan.types.copy()),
      has_node_index_(plan.has_node_index),
      keys_(memory, types_),
      links_(memory),
      doubts_(memory),
      components_(memory) {}

void Ancestry::add_link(Id node, const Link& link) {
    links_.add({node, keys_.add(link.parent)});
    doubts_.add(link.doubt);
}

Id Ancestry::explore(LinkScan& scan, const NullableDatum* key) {
    const Id first_key = keys_.values().size();
    const Id first_link = links_.size();
    keys_.add(key);
    if (has_node_index_) {
        for (Id node = first_key; node < keys_.values().size(); ++node) {
            scan.each(&Leaf::node, keys_.key(node), [&](const Link& link) {
                if (keys_.find(link.node) == node) {
                    add_link(node, link);
                }
                return true;
            });
        }
    } else if (!std::exchange(has_all_links_, true)) {
        scan.each(&Leaf::node, nullptr, [&](const Link& link) {
            add_link(keys_.add(link.node), link);
            return true;
        });
    }
    find_components(first_key, first_link);
    return first_key;
}

void Ancestry::find_components(Id first_key, Id first_link) {
    const Id count = keys_.values().size() - first_key;
    for (Id key = 0; key < count; ++key) {
        CHECK_FOR_INTERRUPTS();
        components_.add(first_key + key);
    }
    // Keys are numbered as they are met, so in a tree every link leads to a later or an old key.
    const auto added = std::span(links_).subspan(first_link);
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
                    [&](Id key) { components_[first_key + key] = first_key + numbers[key]; });
    });
}

Array<Id> Ancestry::cycle_through(Id node, Id parent, bool with_doubtful_links) {
    const auto sources = memory_->take_array<Id>(links_.size());
    for (Id link = 0; link < links_.size(); ++link) {
        CHECK_FOR_INTERRUPTS();
        const auto [from, to] = links_[link];
        const bool counts = (with_doubtful_links || !TransactionIdIsValid(doubts_[link])) &&
                            (from != node || to == parent);
        sources[link] = counts ? from : kNone;
    }
    const core::Groups& leaving =
        pg::make_in_core([&] { return core::group_by(*memory_, sources, components_.size()); });

    // A breadth-first search. For each key that it reaches: the link that led there, plus 1.
    const auto arrival = memory_->take_array<Id>(components_.size());
    Array<Id> queue(*memory_);
    queue.add(node);
    for (Id next = 0; next < queue.size() && arrival[node] == 0; ++next) {
        for (Id i = leaving.offsets[queue[next]]; i < leaving.offsets[queue[next] + 1]; ++i) {
            CHECK_FOR_INTERRUPTS();
            if (const Id link = leaving.members[i]; arrival[links_[link].to] == 0) {
                arrival[queue.add(links_[link].to)] = link + 1;
            }
        }
    }
    Array<Id> cycle(*memory_);
    for (Id key = node; arrival[node] != 0 && (cycle.empty() || key != node);) {
        CHECK_FOR_INTERRUPTS();
        key = links_[cycle.add(arrival[key] - 1)].from;
    }
    std::ranges::reverse(cycle);
    return cycle;
}

const char* Ancestry::show_node_of(Id link) {
    return rows::show_key({keys_.key(links_[link].from), types_.size()}, types_);
}

}  // namespace hierarchy::guard
