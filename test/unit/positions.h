// Ranked hierarchies for the navigators' tests.
#pragma once

#include <numeric>
#include <vector>

#include "core/outline.h"
#include "source.h"
#include "test_runtime.h"

namespace hierarchy::core::test {

using Positions = std::vector<Position>;

// The table's hierarchy, in rank order.
inline Positions positions_of(const Table& table) {
    TestRuntime runtime;
    Positions positions;
    for (const Node& node : Source(table).generate(runtime).nodes) {
        positions.push_back({static_cast<std::int64_t>(positions.size()) + 1, node.tree_size,
                             node.parent_rank, static_cast<std::int32_t>(node.level), node.row});
    }
    return positions;
}

// Trees that are deep or bushy, whole or with gaps, in any order.
inline Positions random_positions(Random& random, int max_size) {
    const int reach = 1 << random.below(6);
    Table table;
    for (int key = 0, size = random.below(max_size + 1); key < size; ++key) {
        const bool is_root = key == 0 || random.one_in(30);
        table.push_back({key, is_root ? kNull : key - 1 - random.below(std::min(key, reach))});
    }
    Positions positions = positions_of(table);
    if (random.one_in(2)) {
        const int odds = 2 + random.below(4);
        std::erase_if(positions, [&](const Position&) { return random.one_in(odds); });
    }
    random.shuffle(positions);
    return positions;
}

inline bool is_in_subtree(const Position& node, const Position& top) {
    return top.rank <= node.rank && node.rank < top.rank + top.tree_size;
}

inline std::vector<Id> numbers_below(std::size_t count) {
    std::vector<Id> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

}  // namespace hierarchy::core::test
