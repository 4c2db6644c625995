#include "core/outline.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/kin_counts.h"
#include "positions.h"

namespace hierarchy::core::test {
namespace {

// Positions as rank, tree size, parent rank and level.
std::optional<Flaw> flaw_in(const std::vector<std::array<std::int64_t, 4>>& columns) {
    Positions positions;
    for (const auto& [rank, tree_size, parent_rank, level] : columns) {
        positions.push_back({rank, tree_size, parent_rank, static_cast<std::int32_t>(level), 0});
    }
    TestRuntime runtime;
    try {
        const Outline outline(runtime, positions);
    } catch (const NoHierarchy& error) {
        return error.flaw;
    }
    return std::nullopt;
}

TEST(Outline, AcceptsGapsAndExtremes) {
    EXPECT_EQ(flaw_in({}), std::nullopt);
    EXPECT_EQ(flaw_in({{9, 1, 7, 5}, {2, 8, 1, 2}}), std::nullopt);
    EXPECT_EQ(flaw_in({{1, INT64_MAX, 0, 1}, {INT64_MAX, 1, 2, INT32_MAX}}), std::nullopt);
}

TEST(Outline, NamesEachFlaw) {
    EXPECT_EQ(flaw_in({{0, 1, 0, 1}}), Flaw::kRank);
    EXPECT_EQ(flaw_in({{INT64_MIN, INT64_MIN, 0, 1}}), Flaw::kRank);
    EXPECT_EQ(flaw_in({{1, 0, 0, 1}}), Flaw::kTreeSize);
    EXPECT_EQ(flaw_in({{2, INT64_MAX, 0, 1}}), Flaw::kTreeSize);
    EXPECT_EQ(flaw_in({{1, 1, 1, 1}}), Flaw::kParentRank);
    EXPECT_EQ(flaw_in({{1, 1, -1, 1}}), Flaw::kParentRank);
    EXPECT_EQ(flaw_in({{1, 1, 0, 0}}), Flaw::kLevel);
    EXPECT_EQ(flaw_in({{1, 1, 0, 1}, {1, 1, 0, 1}}), Flaw::kRepeatedRank);
    EXPECT_EQ(flaw_in({{1, 2, 0, 1}, {2, 2, 1, 2}}), Flaw::kOverlap);
    EXPECT_EQ(flaw_in({{1, 2, 0, 1}, {2, 1, 0, 2}}), Flaw::kWrongParent);
    EXPECT_EQ(flaw_in({{1, 1, 0, 1}, {2, 1, 1, 2}}), Flaw::kWrongParent);
    EXPECT_EQ(flaw_in({{1, 2, 0, 1}, {2, 1, 1, 3}}), Flaw::kWrongLevel);
    EXPECT_EQ(flaw_in({{1, 3, 0, 1}, {3, 1, 2, 2}}), Flaw::kWrongLevel);
}

TEST(Outline, AgreesWithRankIntervals) {
    for (unsigned seed = 0; seed < 500; ++seed) {
        Random random(seed);
        Positions positions = random_positions(random, 40);
        TestRuntime runtime;
        const Outline outline(runtime, positions);
        for (Id node = 0; node < outline.size(); ++node) {
            Id up = kNone;
            for (Id other = 0; other < outline.size(); ++other) {
                ASSERT_EQ(node <= other && other < outline.end(node),
                          is_in_subtree(outline[other], outline[node]))
                    << "seed " << seed;
                if (other != node && is_in_subtree(outline[node], outline[other])) {
                    up = other;
                }
            }
            ASSERT_EQ(outline.up(node), up) << "seed " << seed;
            ASSERT_EQ(outline.find(outline[node].rank), node) << "seed " << seed;
        }
        ASSERT_EQ(outline.find(0), kNone);
        ASSERT_EQ(outline.find(INT64_MAX), kNone);
    }
}

TEST(CountDistinct, AgreesWithSets) {
    for (unsigned seed = 0; seed < 500; ++seed) {
        Random random(seed);
        Positions positions = random_positions(random, 40);
        TestRuntime runtime;
        const Outline outline(runtime, positions);

        const int value_count = 1 + random.below(20);
        std::vector<Id> offsets{0};
        std::vector<Id> values;
        for (Id node = 0; node < outline.size(); ++node) {
            for (int left = random.below(4); left > 0; --left) {
                values.push_back(random.one_in(6) ? kNone : random.below(value_count));
            }
            offsets.push_back(static_cast<Id>(values.size()));
        }

        const Vector<Id> counts = count_distinct(runtime, outline, offsets, values, value_count);
        for (Id top = 0; top < outline.size(); ++top) {
            std::set<Id> expected;
            for (Id node = 0; node < outline.size(); ++node) {
                if (is_in_subtree(outline[node], outline[top])) {
                    expected.insert(values.begin() + offsets[node],
                                    values.begin() + offsets[node + 1]);
                }
            }
            expected.erase(kNone);
            ASSERT_EQ(counts[top], expected.size()) << "seed " << seed;
        }
    }
}

TEST(CountDistinct, DeepChain) {
    constexpr Id kLength = kMillion;
    Positions positions = positions_of(chain(kLength));
    TestRuntime runtime({.failing_poll = kLength / 100});
    const Outline outline(runtime, positions);
    std::vector<Id> values = numbers_below(kLength);
    for (Id& value : values) {
        value %= kLength / 2;
    }
    const Vector<Id> counts =
        count_distinct(runtime, outline, numbers_below(kLength + 1), values, kLength / 2);
    for (Id node = 0; node < kLength; ++node) {
        ASSERT_EQ(counts[node], std::min(kLength - node, kLength / 2));
    }
}

TEST(CountDistinct, Star) {
    constexpr Id kValues = 1000;
    Positions positions = positions_of(star(kMillion));
    TestRuntime runtime({.failing_poll = kMillion / 100});
    const Outline outline(runtime, positions);
    std::vector<Id> values = numbers_below(outline.size());
    for (Id& value : values) {
        value %= kValues;
    }
    const Vector<Id> counts =
        count_distinct(runtime, outline, numbers_below(outline.size() + 1), values, kValues);
    EXPECT_EQ(counts.front(), kValues);
    EXPECT_EQ(std::ranges::count(counts, 1U), kMillion);
}

}  // namespace
}  // namespace hierarchy::core::test
