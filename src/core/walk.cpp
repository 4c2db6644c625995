// Both walks go level by level through one queue of rows. A key is expanded only at its first row
// in the queue, so the work is linear in the rows, however many paths they form.
#include "core/walk.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/forest.h"

namespace hierarchy::core {
namespace {

// The rowless children that are followed.
Vector<Id> first_rowless(Runtime& runtime, SiblingOrder& order, const WalkStart& start) {
    Vector<Id> rows(&runtime);
    Id starts = 0;
    for (const RowlessChild& child : start.rowless_children) {
        runtime.tick();
        starts = std::max(starts, child.start + 1);
        if (start.passage(child.row) != Passage::kLeftOut) {
            rows.push_back(child.row);
        }
    }
    if (start.limits.most_siblings != kNone) {
        order.sort_one_group(rows);
        auto taken = zeroed<Id>(runtime, starts);
        std::erase_if(rows, [&](Id row) {
            runtime.tick();
            const auto child =
                std::ranges::lower_bound(start.rowless_children, row, {}, &RowlessChild::row);
            return taken[child->start]++ >= start.limits.most_siblings;
        });
    }
    return rows;
}

// Those of a key's children that are followed. They may be put in `kept`.
std::span<const Id> first_siblings(Runtime& runtime, SiblingOrder& order, const WalkStart& start,
                                   std::span<const Id> children, Vector<Id>& kept) {
    if (children.size() <= start.limits.most_siblings) {
        return children;
    }
    kept.clear();
    for (const Id row : children) {
        runtime.tick();
        if (start.passage(row) != Passage::kLeftOut) {
            kept.push_back(row);
        }
    }
    order.sort_one_group(kept);
    return std::span(kept).first(std::min<std::size_t>(kept.size(), start.limits.most_siblings));
}

}  // namespace

Vector<Visit> walk_down(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                        const WalkStart& start) {
    constexpr std::uint8_t kIsStart = 1;
    constexpr std::uint8_t kIsExpanded = 2;
    auto marks = zeroed<std::uint8_t>(runtime, rows.key.size());
    sweep(runtime, 0, start.keys.size(), [&](Id i) { marks[start.keys[i]] = kIsStart; });
    const auto has_start_key = [&](Id row) {
        return rows.key[row] != kNone && (marks[rows.key[row]] & kIsStart) != 0;
    };
    const RowGroups children = group_rows(runtime, rows.parent);

    const auto passes = [&](Id row) { return start.passage(row) != Passage::kLeftOut; };

    Vector<Id> queue = select_rows(runtime, rows.key.size(),
                                   [&](Id row) { return has_start_key(row) && passes(row); });
    order.sort_one_group(queue);
    auto above = filled(runtime, queue.size(), kNone);
    auto distances = zeroed<Id>(runtime, queue.size());
    Vector<Id> offsets(&runtime);
    Vector<Id> kept(&runtime);
    for (Id next = 0, distance = 1; distance <= start.limits.most_distance; ++distance) {
        const auto level = static_cast<Id>(queue.size());
        offsets.assign(1, 0);
        const auto add_siblings = [&](std::span<const Id> siblings, Id parent) {
            for (const Id row : siblings) {
                runtime.tick();
                if (!has_start_key(row) && passes(row)) {
                    queue.push_back(row);
                    above.push_back(parent);
                    distances.push_back(distance);
                }
            }
            if (queue.size() - level > offsets.back()) {
                offsets.push_back(static_cast<Id>(queue.size() - level));
            }
        };
        for (; next < level; ++next) {
            runtime.tick();
            if (const Id key = rows.key[queue[next]];
                key != kNone && (marks[key] & kIsExpanded) == 0 &&
                start.passage(queue[next]) == Passage::kOpen) {
                marks[key] |= kIsExpanded;
                add_siblings(first_siblings(runtime, order, start, children.of(key), kept), next);
            }
        }
        if (distance == 1) {
            add_siblings(first_rowless(runtime, order, start), kNone);
        }
        if (queue.size() == level) {
            break;
        }
        if (offsets.size() - 1 < offsets.back()) {
            order.sort(offsets, std::span(queue).subspan(level));
        }
    }
    auto visits = zeroed<Visit>(runtime, queue.size());
    to_preorder(
        runtime, queue.size(), [&](Id item) { return above[item]; },
        [&](Id item, Id index, Id /*size*/) {
            visits[index] = {queue[item], distances[item]};
        });
    return visits;
}

Vector<Visit> walk_up(Runtime& runtime, const Rows& rows, SiblingOrder& order,
                      const WalkStart& start) {
    auto is_seen = zeroed<std::uint8_t>(runtime, rows.key.size());
    const RowGroups with_key = group_rows(runtime, rows.key);
    Vector<Id> queue(&runtime);
    const auto add_key = [&](Id key) {
        runtime.tick();
        if (key != kNone && std::exchange(is_seen[key], 1) == 0) {
            std::ranges::copy_if(with_key.of(key), std::back_inserter(queue),
                                 [&](Id row) { return start.passage(row) != Passage::kLeftOut; });
        }
    };
    std::ranges::for_each(start.keys, add_key);

    // Each level is written backwards, since the whole is reversed at the end.
    Vector<Visit> visits(&runtime);
    for (Id distance = 0; visits.size() < queue.size(); ++distance) {
        const std::size_t first = visits.size();
        order.sort_one_group(std::span(queue).subspan(first));
        for (std::size_t place = queue.size(); place-- > first;) {
            visits.push_back({queue[place], distance});
            const bool goes_on = distance < start.limits.most_distance &&
                                 start.passage(queue[place]) == Passage::kOpen;
            add_key(goes_on ? rows.parent[queue[place]] : kNone);
        }
    }
    std::ranges::reverse(visits);
    return visits;
}

}  // namespace hierarchy::core
