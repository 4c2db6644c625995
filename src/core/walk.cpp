// Both walks go level by level through one queue of rows. A key is expanded only at its first row
// in the queue, so the work is linear in the rows, however many paths they form.
#include "core/walk.h"

#include <algorithm>
#include <utility>

#include "core/forest.h"

namespace hierarchy::core {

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

    Vector<Id> queue = select_rows(runtime, rows.key.size(), has_start_key);
    order.sort_one_group(queue);
    auto above = filled(runtime, queue.size(), kNone);
    auto distances = zeroed<Id>(runtime, queue.size());
    Vector<Id> offsets(&runtime);
    for (Id next = 0, distance = 1; distance <= start.most_distance; ++distance) {
        const auto level = static_cast<Id>(queue.size());
        offsets.assign(1, 0);
        const auto add_siblings = [&](std::span<const Id> siblings, Id parent) {
            for (const Id row : siblings) {
                runtime.tick();
                if (!has_start_key(row)) {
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
                key != kNone && (marks[key] & kIsExpanded) == 0) {
                marks[key] |= kIsExpanded;
                add_siblings(children.of(key), next);
            }
        }
        if (distance == 1) {
            add_siblings(start.rowless_children, kNone);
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
            queue.insert(queue.end(), with_key.of(key).begin(), with_key.of(key).end());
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
            add_key(distance < start.most_distance ? rows.parent[queue[place]] : kNone);
        }
    }
    std::ranges::reverse(visits);
    return visits;
}

}  // namespace hierarchy::core
