// Shapes that break careless algorithms. Work is measured in polls, of which there is one for every
// few thousand steps, so a budget of them catches a quadratic or exponential cost without a clock.
#include <gtest/gtest.h>

#include <optional>

#include "source.h"
#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

using Cause = Refusal::Cause;

constexpr int kMany = 100'000;
constexpr int kRungs = 60;

Options allowed(Cycles cycles = Cycles::kError, Orphans orphans = Orphans::kIgnore) {
    return {std::nullopt, MultipleParents::kAllowed, orphans, cycles, false, 100'000'000};
}

// Allows about 200 steps and 400 bytes a row.
Faults linear_budget(const Table& table) {
    return {.memory_limit = 400 * table.size() + 100'000, .failing_poll = table.size() / 20 + 20};
}

std::size_t size_of(const Table& table, const Options& options) {
    TestRuntime runtime(linear_budget(table));
    return Source(table).generate(runtime, options).nodes.size();
}

std::optional<Cause> refusal_of(const Table& table, const Options& options) {
    try {
        size_of(table, options);
    } catch (const Refusal& refusal) {
        return refusal.cause;
    }
    return std::nullopt;
}

Table ladder_with_periods() {
    Table table = ladder(kRungs);
    for (Row& row : table) {
        const auto key = static_cast<std::uint32_t>(row.key);
        row.period = {key, 1000 - key};
    }
    return table;
}

TEST(GenerateAtScale, DeepChain) {
    TestRuntime runtime;
    const Hierarchy result = Source(chain(kMillion)).generate(runtime);
    ASSERT_EQ(result.nodes.size(), kMillion);
    for (Id index = 0; index < kMillion; ++index) {
        const Node& node = result.nodes[index];
        ASSERT_TRUE(node.row == index && node.tree_size == kMillion - index &&
                    node.parent_rank == index && node.level == index + 1);
    }
}

TEST(GenerateAtScale, Star) {
    TestRuntime runtime;
    const Hierarchy result = Source(star(kMillion)).generate(runtime);
    ASSERT_EQ(result.nodes.front().tree_size, kMillion + 1);
    for (Id index = 1; index <= kMillion; ++index) {
        const Node& node = result.nodes[index];
        ASSERT_TRUE(node.row == index && node.parent_rank == 1 && node.level == 2);
    }
}

// A repeated key keeps these off the fast path.
TEST(GenerateAtScale, DeepChainAndStarWithADuplicateRow) {
    for (const auto shape : {chain, star}) {
        Table table = shape(kMillion);
        table.push_back(table.back());
        EXPECT_EQ(size_of(table, allowed()), table.size());
    }
}

TEST(GenerateAtScale, PlainTreesTakeLittleMemoryAndOneSort) {
    Random random(1);
    Source source(random_tree(random, kMany));
    TestRuntime runtime;
    EXPECT_EQ(source.generate(runtime).nodes.size(), kMany);
    EXPECT_LE(runtime.peak(), 34U * kMany);
    EXPECT_EQ(source.sort_calls(), 1U);
}

TEST(GenerateAtScale, AKnownOrderNeedsNoSort) {
    Random random(1);
    Source source(random_tree(random, kMany));
    source.sort_all();
    TestRuntime runtime;
    EXPECT_EQ(source.generate(runtime).nodes.size(), kMany);
    EXPECT_LE(runtime.peak(), 34U * kMany);
    EXPECT_EQ(source.sort_calls(), 0U);
}

TEST(GenerateAtScale, OnlyRowsReachedAreSorted) {
    Table table = star(kMany);
    table.front().is_start = false;
    table[1].is_start = true;
    table.insert(table.end(), 2, {kMany + 1, 1});
    Source source(table);
    TestRuntime runtime;
    EXPECT_EQ(source.generate(runtime, allowed()).nodes.size(), 3U);
    EXPECT_LE(source.rows_sorted(), 3U);
}

TEST(GenerateAtScale, LongCycle) {
    Table ring = chain(kMillion / 4);
    ring.front().parent = ring.back().key;
    EXPECT_EQ(refusal_of(ring, {}), Cause::kCycle);
    EXPECT_EQ(size_of(ring, allowed(Cycles::kBreakup)), ring.size() + 1);
    ring.front().is_start = false;
    EXPECT_EQ(size_of(ring, allowed(Cycles::kBreakup, Orphans::kRoot)), ring.size() + 1);
}

TEST(GenerateAtScale, LongCycleJustBeyondTheDepth) {
    Table ring = chain(kMany);
    ring.front().parent = kMany - 1;
    ring[kMany / 2].is_start = true;
    Options options = allowed();
    options.depth = kMany - 1;
    EXPECT_EQ(size_of(ring, options), 2U * kMany);
}

TEST(GenerateAtScale, ChainThatIsReversedInAnotherPeriod) {
    Table table{{0, kNull, true, {0, 1}}, {kMany, kNull, true, {1, 2}}};
    for (int key = 0; key < kMany; ++key) {
        table.push_back({key + 1, key, false, {0, 1}});
        table.push_back({key, key + 1, false, {1, 2}});
    }
    EXPECT_EQ(size_of(table, allowed()), table.size());
}

TEST(GenerateAtScale, ManyIslands) {
    Table table;
    for (int key = 0; key < kMany; ++key) {
        table.push_back({key, key ^ 1});
    }
    EXPECT_EQ(size_of(table, allowed(Cycles::kBreakup, Orphans::kRoot)), kMany / 2 * 3U);
}

TEST(GenerateAtScale, OneRoundOfOrphansForEachRow) {
    Table table = chain(kMany);
    for (Row& row : table) {
        const auto from = static_cast<std::uint32_t>(row.key % 2);
        row.period = {from, from + 1};
    }
    EXPECT_EQ(size_of(table, allowed(Cycles::kError, Orphans::kRoot)), kMany);
}

TEST(GenerateAtScale, SpanningTreesCostWhatTheyReach) {
    Options options = allowed(Cycles::kBreakup);
    options.spantree = true;
    EXPECT_EQ(size_of(ladder(kRungs), options), 2U * kRungs + 1);

    Table roots;
    for (int key = 0; key < kMany; ++key) {
        roots.push_back({key, key, true});
    }
    EXPECT_EQ(size_of(roots, options), kMany);
}

TEST(GenerateLadder, IsRefusedByCounting) {
    for (const Table& table : {ladder(kRungs), ladder_with_periods()}) {
        Options options = allowed();
        EXPECT_EQ(refusal_of(table, options), Cause::kTooManyRows);
        options.max_rows = kMaxRows;
        EXPECT_EQ(refusal_of(table, options), Cause::kTooManyRows);
        options.depth = kRungs / 2 + 1;
        EXPECT_EQ(refusal_of(table, options), Cause::kTooManyRows);
        options.depth = 8;
        EXPECT_EQ(size_of(table, options), 511U);
    }
}

TEST(GenerateLadder, IsRefusedAmongOrphans) {
    Table table = ladder(kRungs);
    table.front().is_start = false;
    EXPECT_EQ(refusal_of(table, allowed(Cycles::kError, Orphans::kRoot)), Cause::kTooManyRows);
    EXPECT_EQ(refusal_of(table, allowed(Cycles::kError, Orphans::kError)), Cause::kOrphans);
    table.front().parent = 2 * kRungs;
    EXPECT_EQ(refusal_of(table, allowed(Cycles::kBreakup, Orphans::kAdopt)), Cause::kTooManyRows);
}

TEST(GenerateLadder, BreaksPoliciesWithoutBeingUnfolded) {
    for (const Table& table : {ladder(kRungs), ladder_with_periods()}) {
        Options options;
        EXPECT_EQ(refusal_of(table, options), Cause::kMultipleParents);
        options.multiple_parents = MultipleParents::kLeavesOnly;
        EXPECT_EQ(refusal_of(table, options), Cause::kMultipleParents);
    }
}

TEST(GenerateLadder, WithACycleFromItsFarEnd) {
    for (const int key : {0, 2 * kRungs}) {
        for (Table table : {ladder(kRungs), ladder_with_periods()}) {
            table.push_back({key, 2 * kRungs});
            EXPECT_EQ(refusal_of(table, {}), Cause::kCycle);
            EXPECT_EQ(refusal_of(table, allowed(Cycles::kBreakup)), Cause::kTooManyRows);

            Options options = allowed();
            options.depth = kRungs + 1;
            EXPECT_EQ(refusal_of(table, options), Cause::kCycle);
            options.depth = kRungs;
            EXPECT_EQ(refusal_of(table, options), Cause::kTooManyRows);
        }
    }
}

TEST(GenerateLadder, WithACycleThatNeverHolds) {
    Table table = ladder_with_periods();
    table.push_back({0, 2 * kRungs, false, {0, 1}});
    EXPECT_EQ(refusal_of(table, allowed()), Cause::kTooManyRows);
}

// Its lower bound is small, so only walking it shows that it is too large.
TEST(GenerateAtScale, CompleteGraphIsCountedInLittleMemoryAndCancellably) {
    constexpr int kKeys = 14;
    Table table{{0, kNull}};
    for (int index = 0; index < kKeys * kKeys; ++index) {
        table.push_back({index / kKeys, index % kKeys});
    }
    Options options = allowed(Cycles::kBreakup);
    EXPECT_THROW(size_of(table, options), Cancelled);

    options.max_rows = kMillion;
    TestRuntime runtime({.memory_limit = 100'000});
    EXPECT_THROW(Source(table).generate(runtime, options), Refusal);
}

}  // namespace
}  // namespace hierarchy::core::test
