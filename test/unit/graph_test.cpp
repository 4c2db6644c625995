// Compares the graph algorithms with their definitions, worked out on a table of all distances.
#include <gtest/gtest.h>

#include <limits>
#include <set>
#include <tuple>

#include "core/graph_measures.h"
#include "core/graph_navigate.h"
#include "link_table.h"
#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

using IdList = std::vector<Id>;

IdList list_of(std::span<const Id> ids) {
    return {ids.begin(), ids.end()};
}

class AllDistances {
public:
    explicit AllDistances(const LinkTable& table)
        : table_(table), distance_(table.size, IdList(table.size, kNone)) {
        for (Id from = 0; from < table.size; ++from) {
            IdList& to = distance_[from];
            to[from] = 0;
            for (bool has_changed = true; std::exchange(has_changed, false);) {
                for (Id link = 0; link < table.parent.size(); ++link) {
                    if (table.is_link(link) && to[table.parent[link]] != kNone &&
                        to[table.parent[link]] + 1 < to[table.child[link]]) {
                        to[table.child[link]] = to[table.parent[link]] + 1;
                        has_changed = true;
                    }
                }
            }
        }
    }

    [[nodiscard]] Id between(Id from, Id to) const { return distance_[from][to]; }
    [[nodiscard]] bool reaches(Id from, Id to) const { return between(from, to) != kNone; }
    [[nodiscard]] bool are_mutual(Id a, Id b) const { return reaches(a, b) && reaches(b, a); }

    // The links of the shortest cycle through a node, or kNone.
    [[nodiscard]] Id around(Id node) const {
        Id least = kNone;
        for (Id link = 0; link < table_.parent.size(); ++link) {
            if (table_.is_link(link) && table_.child[link] == node &&
                reaches(node, table_.parent[link])) {
                least = std::min(least, between(node, table_.parent[link]) + 1);
            }
        }
        return least;
    }

    // The first of `order` that reaches the node and is reached by it.
    [[nodiscard]] Id first_mutual(const IdList& order, Id node) const {
        const auto found = std::ranges::find_if(order, [&](Id n) { return are_mutual(n, node); });
        return static_cast<Id>(found - order.begin());
    }

private:
    const LinkTable& table_;
    std::vector<IdList> distance_;
};

IdList some_nodes(Random& random, const LinkTable& table) {
    IdList nodes = table.nodes();
    const int odds = 1 + random.below(5);
    std::erase_if(nodes, [&](Id) { return !random.one_in(odds); });
    return nodes;
}

void expect_neighbours(const Neighbours& neighbours, const LinkTable& table, const IdList& own,
                       const IdList& other) {
    ASSERT_EQ(neighbours.size(), table.size);
    for (Id node = 0; node < table.size; ++node) {
        std::set<std::pair<Id, Id>> expected;
        for (Id link = 0; link < own.size(); ++link) {
            if (table.is_link(link) && own[link] == node) {
                expected.emplace(other[link], link);
            }
        }
        ASSERT_EQ(neighbours.of(node).size(), expected.size());
        for (Id place = 0; const auto& [neighbour, link] : expected) {
            ASSERT_EQ(neighbours.of(node)[place], neighbour);
            ASSERT_EQ(neighbours.links_of(node)[place++], link);
        }
    }
}

// The graph must be the table, in which node n is called name[n].
void expect_links(const RankedGraph& graph, const LinkTable& table, const IdList& name) {
    const auto node_of = [&](Id id) {
        const auto found = std::ranges::find(name, id);
        return found == name.end() ? kNone : static_cast<Id>(found - name.begin());
    };
    LinkTable renamed{static_cast<Id>(name.size())};
    for (Id link = 0; link < table.parent.size(); ++link) {
        renamed.add(node_of(table.parent[link]), node_of(table.child[link]));
    }
    expect_neighbours(graph.parents, renamed, renamed.child, renamed.parent);
    expect_neighbours(graph.children, renamed, renamed.parent, renamed.child);
}

IdList naive_levels(const LinkTable& table, const AllDistances& all, const IdList& kept) {
    IdList level(table.size, 1);
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (Id link = 0; link < table.parent.size(); ++link) {
            const Id parent = table.parent[link];
            const Id child = table.child[link];
            if (table.is_link(link) && std::ranges::count(kept, parent) == 1) {
                const Id least = level[parent] + (all.are_mutual(parent, child) ? 0 : 1);
                has_changed |= level[child] < least;
                level[child] = std::max(level[child], least);
            }
        }
    }
    return level;
}

TEST(GraphOrder, PutsACycleTogetherAndKeepsTheLevelOfASelfLink) {
    // 4 -> 0 <-> 2 -> 3, and 4 -> 1 -> 1.
    const LinkTable table{5, {4, 0, 2, 2, 4, 1}, {0, 2, 0, 3, 1, 1}};
    TestRuntime runtime;
    const OrderedGraph ordered = order_graph(runtime, table.nodes(), table.ends());
    EXPECT_EQ(list_of(ordered.id), (IdList{4, 0, 2, 1, 3}));
    EXPECT_EQ(list_of(ordered.level), (IdList{1, 2, 2, 2, 3}));
    EXPECT_EQ(list_of(ordered.cycle), (IdList{kNone, 1, 1, 3, kNone}));
    EXPECT_FALSE(ordered.graph.is_leaf(3));
    EXPECT_TRUE(ordered.graph.is_leaf(4));
}

TEST(GraphOrder, AgreesWithTheDefinition) {
    for (unsigned seed = 0; seed < 600; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const LinkTable table = random_links(random, 30);
        const AllDistances all(table);
        IdList by_key = table.nodes();
        random.shuffle(by_key);
        const bool is_cut = random.one_in(2);
        const IdList starts = is_cut ? some_nodes(random, table) : by_key;

        IdList expected = by_key;
        std::erase_if(expected, [&](Id node) {
            return std::ranges::none_of(starts, [&](Id start) { return all.reaches(start, node); });
        });
        const IdList level = naive_levels(table, all, expected);
        std::ranges::stable_sort(expected, {}, [&](Id node) {
            return std::pair(level[node], all.first_mutual(by_key, node));
        });

        TestRuntime runtime;
        const OrderedGraph ordered = is_cut ? order_graph(runtime, by_key, table.ends(), starts)
                                            : order_graph(runtime, by_key, table.ends());
        ASSERT_EQ(list_of(ordered.id), expected);
        for (Id node = 0; node < expected.size(); ++node) {
            const Id id = expected[node];
            ASSERT_EQ(ordered.level[node], level[id]);
            ASSERT_EQ(ordered.cycle[node],
                      all.around(id) == kNone ? kNone : all.first_mutual(expected, id));
        }
        expect_links(ordered.graph, table, expected);
    }
}

TEST(GraphOrder, FindsDependenciesAndCyclesInAnyOrderOfRanks) {
    for (unsigned seed = 0; seed < 600; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const LinkTable table = random_links(random, 30);
        const AllDistances all(table);
        TestRuntime runtime;
        const RankedGraph graph = link_nodes(runtime, table.size, table.ends());
        const Dependencies found = find_dependencies(runtime, graph);

        IdList group_of(table.size, kNone);
        ASSERT_EQ(found.groups.targets.size(), table.size);
        for (Id group = 0; group < found.groups.size(); ++group) {
            ASSERT_TRUE(std::ranges::is_sorted(found.groups.of(group)));
            for (const Id node : found.groups.of(group)) {
                ASSERT_EQ(std::exchange(group_of[node], group), kNone);
            }
        }
        for (Id node = 0; node < table.size; ++node) {
            for (Id other = 0; other < table.size; ++other) {
                ASSERT_EQ(group_of[node] == group_of[other], all.are_mutual(node, other));
                ASSERT_TRUE(!all.reaches(node, other) || group_of[node] <= group_of[other]);
            }
            const Vector<Id> path = path_around(runtime, graph, node);
            if (all.around(node) == kNone) {
                ASSERT_EQ(found.cycle[node], kNone);
                ASSERT_TRUE(path.empty());
                continue;
            }
            ASSERT_EQ(found.cycle[node], all.first_mutual(table.nodes(), node));
            ASSERT_EQ(path.size(), all.around(node) + 1);
            ASSERT_TRUE(path.front() == node && path.back() == node);
            for (Id step = 1; step < path.size(); ++step) {
                ASSERT_GT(std::ranges::count(graph.children.of(path[step - 1]), path[step]), 0);
            }
        }
    }
}

TEST(StoredGraphs, MayHaveGapsAndMissingParents) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const LinkTable table = random_links(random, 30);
        const IdList kept = some_nodes(random, table);
        IdList rows = kept;
        random.shuffle(rows);
        const std::int64_t stride = random.one_in(2) ? 1 : std::int64_t{1} << 58;
        const auto rank_of = [&](Id node) { return (std::int64_t{node} - 15) * stride; };

        LinkTable stored{table.size};
        std::vector<std::int64_t> ranks;
        std::vector<std::int64_t> parent_ranks;
        IdList offsets{0};
        for (const Id node : rows) {
            ranks.push_back(rank_of(node));
            for (Id link = 0; link < table.parent.size(); ++link) {
                if (table.is_link(link) && table.child[link] == node) {
                    stored.add(table.parent[link], node);
                    parent_ranks.push_back(rank_of(table.parent[link]));
                }
            }
            offsets.push_back(static_cast<Id>(parent_ranks.size()));
        }
        TestRuntime runtime;
        const StoredGraph found = link_stored_rows(runtime, {ranks, offsets, parent_ranks});
        expect_links(found.graph, stored, kept);
        for (Id node = 0; node < kept.size(); ++node) {
            ASSERT_EQ(rows[found.row_of_node[node]], kept[node]);
        }
    }
}

TEST(StoredGraphs, RefuseARepeatedRank) {
    TestRuntime runtime;
    try {
        link_stored_rows(runtime, {std::vector<std::int64_t>{7, 2, 7}, IdList(4), {}});
        FAIL();
    } catch (const RepeatedGraphRank& repeated) {
        EXPECT_EQ(repeated.rank, 7);
    }
}

using StartNodeDistance = std::tuple<Id, Id, int>;

std::vector<StartNodeDistance> naive_pairs(const AllDistances& all, Id size, const IdList& starts,
                                           const Request& request) {
    const bool goes_up = request.direction == Direction::kAncestors;
    std::vector<StartNodeDistance> pairs;
    for (Id node = 0; node < size; ++node) {
        std::vector<StartNodeDistance> own;
        for (const Id start : starts) {
            const Id links = goes_up ? all.between(node, start) : all.between(start, node);
            const int distance = static_cast<int>(links) * (goes_up ? -1 : 1);
            if (links != kNone && request.distance_from <= distance &&
                distance <= request.distance_to) {
                own.emplace_back(start, node, distance);
            }
        }
        if (request.distinct_nodes && !own.empty()) {
            own = {std::ranges::min(own, {}, [](auto pair) { return std::abs(get<2>(pair)); })};
        }
        pairs.insert(pairs.end(), own.begin(), own.end());
    }
    std::ranges::sort(pairs);
    return pairs;
}

TEST(GraphNavigate, AgreesWithTheDefinition) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        Random random(seed);
        const LinkTable table = random_links(random, 30);
        const AllDistances all(table);
        TestRuntime runtime;
        const RankedGraph graph = link_nodes(runtime, table.size, table.ends());
        for (int round = 0; round < 20; ++round) {
            const IdList starts = some_nodes(random, table);
            Request request{random.one_in(2) ? Direction::kAncestors : Direction::kDescendants};
            request.distinct_nodes = random.one_in(2);
            request.distance_from = random.one_in(2) ? request.distance_from : random.below(9) - 5;
            request.distance_to = random.one_in(2) ? request.distance_to : random.below(9) - 3;

            GraphNavigation navigation(runtime, graph, starts, request);
            std::vector<StartNodeDistance> found;
            for (Id start = 0; start < starts.size(); ++start) {
                for (const Id node : navigation.select(start)) {
                    found.emplace_back(starts[start], node, navigation.distance(node));
                }
            }
            ASSERT_EQ(found, naive_pairs(all, table.size, starts, request)) << seed;
            ASSERT_EQ(navigation.count(found.size()), found.size()) << seed;
        }
    }
}

TEST(GraphNavigate, SortsAFewNodesOfALargeGraph) {
    const LinkTable table{20'000, {9'000, 19'999, 5}, {19'999, 5, 70}};
    TestRuntime runtime;
    const RankedGraph graph = link_nodes(runtime, table.size, table.ends());
    const IdList starts{9'000};
    GraphNavigation navigation(runtime, graph, starts, {});
    EXPECT_EQ(list_of(navigation.select(0)), (IdList{5, 70, 9'000, 19'999}));
    EXPECT_EQ(navigation.distance(70), 3);
}

void compare_measures(Random& random, const LinkTable& table, const IdList& selected) {
    const AllDistances all(table);
    const int value_count = 1 + random.below(static_cast<int>(table.size) * 2 + 1);
    std::vector<std::int64_t> weights;
    std::vector<std::int8_t> scales;
    IdList offsets{0};
    IdList values;
    for (Id node = 0; node < table.size; ++node) {
        weights.push_back(random.one_in(9) ? 0 : random.below(2001) - 1000);
        scales.push_back(static_cast<std::int8_t>(weights.back() / 10));
        for (int left = random.below(5); left > 0; --left) {
            values.push_back(random.one_in(9) ? kNone : random.below(value_count));
        }
        offsets.push_back(static_cast<Id>(values.size()));
    }

    TestRuntime runtime;
    const RankedGraph graph = link_nodes(runtime, table.size, table.ends());
    const Folding folding = fold_graph(runtime, graph, selected);
    const auto sums = sum_below(runtime, folding, weights);
    const auto greatest = greatest_below(runtime, folding, scales);
    const auto counts = count_distinct_below(runtime, folding, offsets, values, value_count);
    ASSERT_TRUE(sums.has_value());
    SharedParts shared(runtime, folding);
    for (const Id node : selected) {
        std::int64_t sum = 0;
        std::int8_t most = scales[node];
        std::set<Id> seen{kNone};
        std::set<Id> shared_parts;
        const Id part = folding.part_of[node];
        for (Id below = 0; below < table.size; ++below) {
            if (all.reaches(node, below)) {
                sum += weights[below];
                most = std::max(most, scales[below]);
                seen.insert(values.begin() + offsets[below], values.begin() + offsets[below + 1]);
                if (!all.reaches(below, node) && folding.is_shared(folding.part_of[below])) {
                    shared_parts.insert(folding.part_of[below]);
                }
            }
        }
        ASSERT_EQ((*sums)[part], sum);
        ASSERT_EQ(greatest[part], most);
        ASSERT_EQ(counts[part], std::ssize(seen) - 1);
        IdList found = list_of(shared.below(part));
        std::ranges::sort(found);
        ASSERT_EQ(found, IdList(shared_parts.begin(), shared_parts.end()));
    }
}

TEST(GraphMeasures, AgreeWithTheDefinition) {
    for (unsigned seed = 0; seed < 600; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const LinkTable table = random_links(random, seed % 100 == 0 ? 400 : 30);
        compare_measures(random, table, some_nodes(random, table));
    }
}

TEST(GraphMeasures, AgreeOverSeveralBlocksAndForAFewNodes) {
    Random random(1);
    LinkTable table = layered_links(random, 12, 130, 4);
    table.add(1'200, 900);
    table.add(0, 1);
    compare_measures(random, table, table.nodes());
    compare_measures(random, table, {0, 1});
}

TEST(GraphMeasures, RefuseASumThatMayNotFit) {
    constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();
    const LinkTable diamond{4, {0, 0, 1, 2}, {1, 2, 3, 3}};
    TestRuntime runtime;
    const Folding folding =
        fold_graph(runtime, link_nodes(runtime, 4, diamond.ends()), diamond.nodes());
    const auto sum_at_top = [&](const std::vector<std::int64_t>& values) {
        const auto sums = sum_below(runtime, folding, values);
        return sums.has_value() ? std::optional((*sums)[folding.part_of[0]]) : std::nullopt;
    };
    EXPECT_EQ(sum_at_top({1, 1, 1, 100}), 103);
    EXPECT_EQ(sum_at_top({0, 0, 0, kMost}), kMost);
    EXPECT_EQ(sum_at_top({-1, 1, 0, kMost}), std::nullopt);
    EXPECT_EQ(sum_at_top({0, -2, 0, -kMost}), std::nullopt);
}

// Polls measure the work. A method that is quadratic in the length is cancelled.
TEST(GraphScale, AChainAboveADiamondIsLinear) {
    constexpr Id kLength = 200'000;
    LinkTable table{kLength};
    for (Id node = 1; node < kLength; ++node) {
        table.add(node - 1, node);
    }
    table.add(kLength - 3, kLength - 1);
    const IdList nodes = table.nodes();
    TestRuntime runtime({.failing_poll = kLength * 200 / 4096});

    const OrderedGraph ordered = order_graph(runtime, nodes, table.ends());
    EXPECT_EQ(ordered.level.back(), kLength);
    EXPECT_EQ(runtime.peak_reserved(), 0U);  // Boost was not needed

    const Folding folding = fold_graph(runtime, ordered.graph, nodes);
    const auto counts = sum_below(runtime, folding, std::vector<std::int64_t>(kLength, 1));
    ASSERT_TRUE(counts.has_value());
    SharedParts shared(runtime, folding);
    for (Id node = 0; node + 1 < kLength; ++node) {
        ASSERT_EQ((*counts)[folding.part_of[node]], kLength - node);
        ASSERT_EQ(shared.below(folding.part_of[node]).size(), 1U);
    }

    const Request below{.distance_from = 1, .distinct_nodes = true};
    EXPECT_EQ(GraphNavigation(runtime, ordered.graph, nodes, below).count(kMaxRows), kLength - 1);
    EXPECT_GT(GraphNavigation(runtime, ordered.graph, nodes, {}).count(kLength), kLength);
}

}  // namespace
}  // namespace hierarchy::core::test
