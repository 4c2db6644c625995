#include "core/distinct.h"

#include <algorithm>

namespace hierarchy::core {

// Each occurrence of a value counts 1 at its node, and -1 at the lowest ancestor that it shares
// with the previous occurrence in preorder. The sum over a subtree is then 1 for each value in it.
// A count may wrap below zero on the way, which unsigned arithmetic makes good.
Vector<Id> count_distinct(Runtime& runtime, const Outline& outline, std::span<const Id> offsets,
                          std::span<const Id> values, Id value_count) {
    Vector<Id> counts = zeroed<Id>(runtime, outline.size());
    Vector<Id> last_seen = filled(runtime, value_count, kNone);
    Vector<Id> path(&runtime);
    for (Id node = 0; node < outline.size(); ++node) {
        runtime.tick();
        while (!path.empty() && outline.end(path.back()) <= node) {
            runtime.tick();
            path.pop_back();
        }
        path.push_back(node);
        for (const Id value : values.subspan(offsets[node], offsets[node + 1] - offsets[node])) {
            runtime.tick();
            if (value == kNone) {
                continue;
            }
            ++counts[node];
            if (last_seen[value] != kNone) {
                const auto below = std::upper_bound(path.begin(), path.end(), last_seen[value]);
                if (below != path.begin()) {
                    --counts[*(below - 1)];
                }
            }
            last_seen[value] = node;
        }
    }
    for (Id node = outline.size(); node-- > 0;) {
        runtime.tick();
        if (outline.up(node) != kNone) {
            counts[outline.up(node)] += counts[node];
        }
    }
    return counts;
}

}  // namespace hierarchy::core
