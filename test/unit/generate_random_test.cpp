// Seeded random graphs, under every mix of options, against the naive generator.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "naive_generator.h"
#include "source.h"
#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

using Cause = Refusal::Cause;

void expect_cycle(const Table& table, const Refusal& refusal) {
    ASSERT_GE(refusal.shown, 2U);
    std::set<int> keys;
    for (std::size_t index = 1; index < refusal.shown; ++index) {
        EXPECT_EQ(table[refusal.rows[index]].parent, table[refusal.rows[index - 1]].key);
        EXPECT_TRUE(keys.insert(table[refusal.rows[index]].key).second);
    }
    if (refusal.count == refusal.shown) {
        EXPECT_EQ(table[refusal.rows[0]].key, table[refusal.rows[refusal.shown - 1]].key);
    }
}

void expect_two_placements(const Table& table, const Refusal& refusal, const NaiveResult& naive) {
    ASSERT_EQ(refusal.shown, 2U);
    EXPECT_EQ(table[refusal.rows[0]].key, table[refusal.rows[1]].key);
    const int needed = refusal.rows[0] == refusal.rows[1] ? 2 : 1;
    EXPECT_GE(std::ranges::count(naive.nodes, refusal.rows[0], &NaiveNode::row), needed);
    EXPECT_GE(std::ranges::count(naive.nodes, refusal.rows[1], &NaiveNode::row), needed);
}

void expect_true_details(const Table& table, const Options& options, const Refusal& refusal,
                         const NaiveResult& naive) {
    switch (refusal.cause) {
        case Cause::kCycle:
            expect_cycle(table, refusal);
            break;
        case Cause::kMultipleParents:
            expect_two_placements(table, refusal, naive);
            break;
        case Cause::kOrphans:
            ASSERT_EQ(refusal.count, naive.orphans.size());
            ASSERT_EQ(refusal.shown, std::min(naive.orphans.size(), Refusal::kMaxShown));
            EXPECT_TRUE(std::equal(refusal.rows.begin(), refusal.rows.begin() + refusal.shown,
                                   naive.orphans.begin()));
            break;
        case Cause::kTooManyRows:
            EXPECT_GT(refusal.count, options.max_rows);
            EXPECT_LE(refusal.count, naive.nodes.size());
            break;
    }
}

std::vector<Options> option_mixes(Random& random, bool with_periods) {
    std::vector<Options> mixes = policy_mixes();
    if (!with_periods) {
        mixes.push_back({std::nullopt, MultipleParents::kAllowed, Orphans::kIgnore,
                         Cycles::kBreakup, /*spantree=*/true});
    }
    for (Options options : std::vector(mixes)) {
        if (options.orphans == Orphans::kIgnore) {
            options.depth = random.below(9) - 1;
            mixes.push_back(options);
        }
    }
    return mixes;
}

class RandomGraphs : public testing::Test {
protected:
    void compare_all_mixes(Random& random, const Table& table, bool with_periods) {
        Source source(table);
        Source sorted(table);
        sorted.sort_all();
        for (Options options : option_mixes(random, with_periods)) {
            // A limit that just fits and one that just does not put the count to the test.
            const std::size_t size = compare(random.one_in(2) ? source : sorted, options);
            options.max_rows = size;
            if (size > 0 && random.one_in(2)) {
                --options.max_rows;
            }
            compare(random.one_in(2) ? source : sorted, options);
            ASSERT_FALSE(HasFailure()) << describe(table) << '\n' << describe(options);
        }
    }

    void compare_random_tables(unsigned seeds, int max_rows, bool with_periods) {
        for (unsigned seed = 0; seed < seeds; ++seed) {
            Random random(seed);
            compare_all_mixes(random, random_table(random, max_rows, with_periods), with_periods);
            ASSERT_FALSE(HasFailure()) << "seed " << seed;
        }
        EXPECT_EQ(outcomes_.size(), 5U) << "the graphs must meet success and every refusal";
    }

private:
    std::size_t compare(Source& source, const Options& options) {
        const NaiveResult naive = generate_naively(source, options);
        outcomes_.insert(naive.refusal);
        TestRuntime runtime;
        try {
            const Hierarchy result = source.generate(runtime, options);
            EXPECT_EQ(naive.refusal, std::nullopt);
            EXPECT_TRUE(to_naive(result) == naive.nodes);
            EXPECT_EQ(result.flags.size(), result.nodes.size());
            EXPECT_EQ(result.validity.size(),
                      source.rows().period.empty() ? 0 : result.nodes.size());
        } catch (const Refusal& refusal) {
            EXPECT_EQ(naive.refusal, refusal.cause);
            expect_true_details(source.table(), options, refusal, naive);
        }
        EXPECT_EQ(runtime.in_use(), 0U);
        return naive.nodes.size();
    }

    std::set<std::optional<Cause>> outcomes_;
};

TEST_F(RandomGraphs, Small) {
    compare_random_tables(2000, 9, false);
}

TEST_F(RandomGraphs, SmallWithPeriods) {
    compare_random_tables(2000, 10, true);
}

TEST_F(RandomGraphs, Larger) {
    compare_random_tables(300, 26, false);
}

TEST_F(RandomGraphs, LargerWithPeriods) {
    compare_random_tables(500, 30, true);
}

// Only these have shared subtrees big enough for the count to remember.
TEST_F(RandomGraphs, LaddersWithStrayRows) {
    constexpr int kRungs = 6;
    for (unsigned seed = 0; seed < 100; ++seed) {
        Random random(seed);
        const bool with_periods = random.one_in(2);
        Table table = ladder(kRungs);
        for (int strays = random.below(4); strays > 0; --strays) {
            table.push_back({random.below(2 * kRungs + 1), random.below(2 * kRungs + 1)});
        }
        table.front().is_start = !random.one_in(4);
        for (Row& row : table) {
            if (with_periods && random.one_in(4)) {
                const auto from = static_cast<std::uint32_t>(random.below(5));
                row.period = {from, from + 4};
            }
        }
        random.shuffle(table);
        compare_all_mixes(random, table, with_periods);
        ASSERT_FALSE(HasFailure()) << "seed " << seed;
    }
}

// Without roots and with short periods, islands come apart as they are placed.
TEST_F(RandomGraphs, IslandsWithPeriods) {
    for (unsigned seed = 0; seed < 400; ++seed) {
        Random random(seed);
        const int keys = 2 + random.below(8);
        Table table;
        for (int index = keys + random.below(keys + 3); index > 0; --index) {
            const auto from = static_cast<std::uint32_t>(random.below(4));
            table.push_back(
                {index % keys, random.below(keys), false, {from, from + 2}, random.below(keys)});
        }
        compare_all_mixes(random, table, true);
        ASSERT_FALSE(HasFailure()) << "seed " << seed;
    }
}

// These have more rows than the fast path looks ahead, and from none to all of them out of order.
TEST_F(RandomGraphs, WideAndDeepTrees) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        Random random(seed);
        Table table{{0, kNull}};
        const bool is_wide = random.one_in(2);
        const int odds_of_move = 1 << random.below(9);
        for (int key = 1; key < 200; ++key) {
            table.push_back({key, random.below(is_wide ? std::min(key, 7) : key)});
            table.back().order = random.one_in(odds_of_move) ? random.below(200) : key;
        }
        random.shuffle(table);
        compare_all_mixes(random, table, false);
        ASSERT_FALSE(HasFailure()) << "seed " << seed;
    }
}

}  // namespace
}  // namespace hierarchy::core::test
