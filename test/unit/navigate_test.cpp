#include "core/navigate.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "positions.h"

namespace hierarchy::core::test {
namespace {

using Pairs = std::vector<std::pair<Id, Id>>;  // start node and node

constexpr std::array kDirections{Direction::kDescendants, Direction::kAncestors,
                                 Direction::kSiblings};

Pairs navigate(const Outline& outline, const std::vector<Id>& starts, const Request& request,
               Faults faults = {}) {
    TestRuntime runtime(faults);
    Navigation navigation(runtime, outline, starts, request);
    Pairs pairs;
    for (Id start = 0; start < starts.size(); ++start) {
        for (const Id node : navigation.select(start)) {
            pairs.emplace_back(starts[start], node);
        }
    }
    EXPECT_EQ(navigation.count(pairs.size()), pairs.size());
    if (!pairs.empty()) {
        const std::uint64_t at_least = navigation.count(pairs.size() / 2);
        EXPECT_GT(at_least, pairs.size() / 2);
        EXPECT_LE(at_least, pairs.size());
    }
    return pairs;
}

// How far `node` is from `start`, if it is selected.
std::optional<std::int64_t> distance(const Position& start, const Position& node,
                                     const Request& request) {
    if (request.direction == Direction::kSiblings) {
        return node.parent_rank == start.parent_rank
                   ? std::optional(std::abs(node.rank - start.rank))
                   : std::nullopt;
    }
    const std::int64_t levels = std::int64_t{node.level} - start.level;
    const bool is_related = request.direction == Direction::kDescendants
                                ? is_in_subtree(node, start)
                                : is_in_subtree(start, node);
    return is_related && request.distance_from <= levels && levels <= request.distance_to
               ? std::optional(std::abs(levels))
               : std::nullopt;
}

Pairs join_naively(const Outline& outline, const std::vector<Id>& starts, const Request& request) {
    Pairs pairs;
    for (Id node = 0; node < outline.size(); ++node) {
        std::vector<std::pair<std::int64_t, Id>> selecting;
        for (const Id start : starts) {
            if (const auto far = distance(outline[start], outline[node], request)) {
                selecting.emplace_back(*far, start);
            }
        }
        std::ranges::sort(selecting);
        if (request.distinct_nodes && !selecting.empty()) {
            selecting.resize(1);
        }
        for (const auto& [far, start] : selecting) {
            pairs.emplace_back(start, node);
        }
    }
    std::ranges::sort(pairs);
    return pairs;
}

void compare_requests(Random& random, const Outline& outline) {
    std::vector<Id> starts = numbers_below(outline.size());
    const int odds = 1 << random.below(4);
    std::erase_if(starts, [&](Id) { return !random.one_in(odds); });
    for (const Direction direction : kDirections) {
        for (const bool distinct : {false, true}) {
            Request request{.direction = direction, .distinct_nodes = distinct};
            const int lowest = direction == Direction::kAncestors ? -8 : -2;
            if (direction != Direction::kSiblings && !random.one_in(4)) {
                request.distance_from = random.one_in(20) ? INT32_MAX : lowest + random.below(10);
            }
            if (direction != Direction::kSiblings && !random.one_in(3)) {
                request.distance_to = random.one_in(20) ? INT32_MIN : lowest + random.below(12);
            }
            ASSERT_EQ(navigate(outline, starts, request), join_naively(outline, starts, request))
                << "direction " << static_cast<int>(direction) << ", distinct " << distinct
                << ", from " << request.distance_from << " to " << request.distance_to;
        }
    }
}

TEST(Navigate, WorkedExample) {
    // The nodes are A(B(C D) E) F, numbered from 0.
    Positions positions = positions_of(parse("A- BA CB DB EA F-"));
    TestRuntime runtime;
    const Outline outline(runtime, positions);
    EXPECT_EQ(navigate(outline, {0, 1}, {Direction::kDescendants, 1, 1}),
              (Pairs{{0, 1}, {0, 4}, {1, 2}, {1, 3}}));
    EXPECT_EQ(navigate(outline, {3}, {Direction::kAncestors}), (Pairs{{3, 0}, {3, 1}, {3, 3}}));
    EXPECT_EQ(navigate(outline, {5}, {Direction::kSiblings}), (Pairs{{5, 0}, {5, 5}}));
    EXPECT_EQ(navigate(outline, {2, 3, 4}, {Direction::kAncestors, INT32_MIN, -1, true}),
              (Pairs{{2, 1}, {4, 0}}));
}

TEST(Navigate, AgreesWithIntervalJoins) {
    for (unsigned seed = 0; seed < 2000; ++seed) {
        Random random(seed);
        Positions positions = random_positions(random, 60);
        TestRuntime runtime;
        compare_requests(random, Outline(runtime, positions));
        ASSERT_FALSE(HasFailure()) << "seed " << seed;
    }
}

TEST(Navigate, CorruptedColumnsAreRefusedOrJoinedAsTheyAre) {
    int accepted = 0;
    int refused = 0;
    for (unsigned seed = 0; seed < 3000; ++seed) {
        Random random(seed);
        Positions positions = random_positions(random, 30);
        for (Position& position : positions) {
            if (random.one_in(20)) {
                const std::array columns{&position.rank, &position.tree_size,
                                         &position.parent_rank};
                *columns.at(random.below(3)) += random.below(7) - 3;
            } else if (random.one_in(40)) {
                position.level = random.one_in(2) ? INT32_MAX : random.below(30);
            }
        }
        TestRuntime runtime;
        try {
            compare_requests(random, Outline(runtime, positions));
            ++accepted;
        } catch (const NoHierarchy&) {
            ++refused;
        }
        ASSERT_FALSE(HasFailure()) << "seed " << seed;
    }
    EXPECT_GT(accepted, 500);
    EXPECT_GT(refused, 500);
}

// With every node a start node, a cost that followed the subtrees would be quadratic.
class NavigateAtScale : public testing::Test {
protected:
    static constexpr std::int32_t kSize = 50'000;

    static std::size_t rows(const Table& table, const Request& request) {
        Positions positions = positions_of(table);
        TestRuntime runtime;
        return navigate(Outline(runtime, positions), numbers_below(positions.size()), request,
                        {.failing_poll = kSize / 20})
            .size();
    }
};

TEST_F(NavigateAtScale, FarDistancesOnAChain) {
    constexpr std::int32_t kFar = kSize / 2;
    EXPECT_EQ(rows(chain(kSize), {Direction::kDescendants, kFar, kFar}), kSize - kFar);
    EXPECT_EQ(rows(chain(kSize), {Direction::kAncestors, -kFar, -kFar}), kSize - kFar);
    EXPECT_EQ(rows(chain(kSize), {Direction::kDescendants, 1, 1}), kSize - 1);
}

TEST_F(NavigateAtScale, DistinctNodes) {
    for (const Direction direction : kDirections) {
        const Request request{.direction = direction, .distinct_nodes = true};
        EXPECT_EQ(rows(chain(kSize), request), kSize);
        EXPECT_EQ(rows(star(kSize), request), kSize + 1);
    }
}

TEST_F(NavigateAtScale, HugeResultsAreCountedWithoutSelectingThem) {
    for (const Direction direction : kDirections) {
        Positions positions =
            positions_of(direction == Direction::kSiblings ? star(kSize) : chain(kSize));
        TestRuntime runtime({.failing_poll = kSize / 20});
        const Outline outline(runtime, positions);
        const std::vector<Id> starts = numbers_below(outline.size());
        Navigation navigation(runtime, outline, starts, {direction, -kSize, kSize});
        EXPECT_GT(navigation.count(kMillion), kMillion);
    }
}

TEST_F(NavigateAtScale, FromEndToEndOfADeepChainAndAStar) {
    const auto selected = [](const Outline& outline, Id start, Direction direction) {
        return navigate(outline, {start}, {direction}, {.failing_poll = kMillion / 20}).size();
    };
    TestRuntime runtime;
    Positions deep = positions_of(chain(kMillion));
    const Outline deep_outline(runtime, deep);
    EXPECT_EQ(selected(deep_outline, 0, Direction::kDescendants), kMillion);
    EXPECT_EQ(selected(deep_outline, kMillion - 1, Direction::kAncestors), kMillion);

    Positions wide = positions_of(star(kMillion));
    const Outline wide_outline(runtime, wide);
    EXPECT_EQ(selected(wide_outline, 0, Direction::kDescendants), kMillion + 1);
    EXPECT_EQ(selected(wide_outline, kMillion, Direction::kSiblings), kMillion);
}

}  // namespace
}  // namespace hierarchy::core::test
