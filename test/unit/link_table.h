// Graphs for the tests, as lists of links.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/graph.h"
#include "source.h"

namespace hierarchy::core::test {

struct LinkTable {
    Id size = 0;
    std::vector<Id> parent = {};
    std::vector<Id> child = {};

    void add(Id from, Id to) {
        parent.push_back(from);
        child.push_back(to);
    }
    [[nodiscard]] bool is_link(Id link) const {
        return parent[link] != kNone && child[link] != kNone;
    }
    [[nodiscard]] LinkEnds ends() const { return {parent, child}; }
    [[nodiscard]] std::vector<Id> nodes() const {
        std::vector<Id> all(size);
        std::iota(all.begin(), all.end(), 0);
        return all;
    }
};

// Anything from a forest to a tangle with cycles, self-links, repeated links, missing ends and
// isolated nodes. Parents come first in some, and the nodes are in any order in the others.
inline LinkTable random_links(Random& random, int max_size) {
    const int size = random.below(max_size + 1);
    LinkTable table{static_cast<Id>(size)};
    std::vector<Id> name = table.nodes();
    if (random.one_in(2)) {
        random.shuffle(name);
    }
    const int reach = 2 << random.below(9);
    const int most_parents = 1 + random.below(4);
    for (int node = 1; node < size; ++node) {
        for (int left = random.one_in(8) ? 0 : 1 + random.below(most_parents); left > 0; --left) {
            table.add(name[node - 1 - random.below(std::min(node, reach))], name[node]);
        }
    }
    for (int left = size == 0 ? 0 : random.below(6); left > 0; --left) {
        const int node = random.below(size);
        table.add(name[node], name[std::max(0, node - random.below(reach))]);
        table.add(random.one_in(2) ? kNone : name[node], kNone);
        table.add(kNone, name[node]);
        const int repeated = random.below(static_cast<int>(table.parent.size()));
        table.add(table.parent[repeated], table.child[repeated]);
    }
    return table;
}

// Levels of equal width, in which each node has so many parents in the level above.
inline LinkTable layered_links(Random& random, int levels, int width, int parents) {
    LinkTable table{static_cast<Id>(levels * width)};
    for (int node = width; node < levels * width; ++node) {
        for (int i = 0; i < parents; ++i) {
            table.add((node / width - 1) * width + random.below(width), node);
        }
    }
    return table;
}

}  // namespace hierarchy::core::test
