// Fails each allocation and each poll in turn. The failure must come out as the exception that was
// thrown, and leave nothing behind.
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <memory_resource>
#include <new>
#include <ostream>
#include <string>

#include "core/group_forest.h"
#include "core/kin_counts.h"
#include "core/navigate.h"
#include "core/unreached.h"
#include "core/walk.h"
#include "global_heap.h"
#include "positions.h"

namespace hierarchy::core::test {
namespace {

// Takes nothing from the global heap itself, so all that is taken there is the core's.
using Work = std::function<void(Runtime&)>;

struct Scenario {
    std::string name;
    std::function<Work()> prepare;

    friend std::ostream& operator<<(std::ostream& out, const Scenario& scenario) {
        return out << scenario.name;
    }
};

// Enough for a pass over the rows to poll.
constexpr int kSize = 4200;

Table tree() {
    Random random(1);
    return random_tree(random, kSize);
}

// A tree with a ladder, a long cycle, top orphans and islands.
Table tangle() {
    Table table = tree();
    const auto attach = [&](const Table& part, int first_key, int parent) {
        for (const Row& row : part) {
            table.push_back(
                {first_key + row.key, row.parent == kNull ? parent : first_key + row.parent});
        }
    };
    attach(ladder(7), kSize, 0);
    attach(chain(300), kSize + 100, kSize + 399);
    table.push_back({kSize + 100, 0});
    attach(star(3), kSize + 400, 2 * kSize);
    attach(chain(5), kSize + 410, kSize + 414);
    attach(chain(1), kSize + 420, kSize + 420);
    return table;
}

Table tangle_with_periods() {
    Table table = tangle();
    for (std::uint32_t row = kSize; row < table.size(); ++row) {
        table[row].period = {row % 5, row % 5 + 4 + row % 3};
    }
    return table;
}

Scenario generating(std::string name, Table (*table)(), const Options& options) {
    return {std::move(name), [=]() -> Work {
                return [options, source = Source(table())](Runtime& runtime) mutable {
                    source.generate(runtime, options);
                };
            }};
}

Scenario navigating(std::string name, const Request& request) {
    return {std::move(name), [=]() -> Work {
                const Positions ranked = positions_of(chain(kSize));
                return [request, ranked, positions = ranked,
                        starts = numbers_below(kSize)](Runtime& runtime) mutable {
                    std::ranges::reverse_copy(ranked, positions.begin());
                    const Outline outline(runtime, positions);
                    Navigation navigation(runtime, outline, starts, request);
                    navigation.count(kMaxRows);
                    navigation.select(kSize - 1);
                };
            }};
}

Work checking() {
    return [source = Source(tangle())](Runtime& runtime) { source.check(runtime); };
}

Work counting_distinct() {
    return [positions = positions_of(tree()),
            numbers = numbers_below(kSize + 1)](Runtime& runtime) mutable {
        count_distinct(runtime, Outline(runtime, positions), numbers, numbers, kSize + 1);
    };
}

Work walking() {
    return [source = Source(tangle()), keys = numbers_below(kSize)](Runtime& runtime) mutable {
        walk_down(runtime, source.rows(), source, {std::span(keys).first(1), {}, {kMaxRows}});
        walk_up(runtime, source.rows(), source, {keys, {}, {kMaxRows}});
    };
}

Work explaining() {
    return [source = Source(tangle())](Runtime& runtime) {
        explain_unreached(runtime, source.rows(), find_reached(runtime, source.rows()));
    };
}

Work counting_kin() {
    return [source = Source(tree())](Runtime& runtime) mutable {
        const Hierarchy hierarchy = source.generate(runtime);
        sibling_ranks(runtime, hierarchy);
        child_counts(runtime, source.rows(), hierarchy, std::nullopt);
    };
}

Work grouping() {
    std::array<bool, kSize> all{};
    all.fill(true);
    return [all, positions = positions_of(tree()),
            numbers = numbers_below(kSize)](Runtime& runtime) mutable {
        const Outline outline(runtime, positions);
        const Cells cells{numbers, numbers, kSize};
        group_forest(runtime, outline, all, cells, count_groups(runtime, outline, all, cells));
    };
}

std::vector<Scenario> scenarios() {
    constexpr auto kAllowed = MultipleParents::kAllowed;
    const Options adopt{std::nullopt, kAllowed, Orphans::kAdopt, Cycles::kBreakup};
    return {
        generating("Tree", tree, {}),
        generating("Cycle", tangle, {}),
        generating("LeavesOnly", tangle, {20, MultipleParents::kLeavesOnly}),
        generating("Orphans", tangle, adopt),
        generating("Periods", tangle_with_periods, adopt),
        generating("Spantree", tangle,
                   {std::nullopt, kAllowed, Orphans::kIgnore, Cycles::kBreakup, true}),
        {"Check", checking},
        {"CountDistinct", counting_distinct},
        {"Walks", walking},
        {"Unreached", explaining},
        {"KinCounts", counting_kin},
        {"Groups", grouping},
        navigating("Descendants", {Direction::kDescendants, 2, 3}),
        navigating("Ancestors", {Direction::kAncestors}),
        navigating("DistinctDescendants", {Direction::kDescendants, 0, 9, true}),
        navigating("DistinctAncestors", {Direction::kAncestors, -9, 0, true}),
        navigating("DistinctSiblings", {.direction = Direction::kSiblings, .distinct_nodes = true}),
    };
}

enum class End : std::uint8_t { kAnswer, kOutOfMemory, kBadAlloc, kCancelled };

class Failing : public testing::TestWithParam<Scenario> {
protected:
    // A container that was not given the runtime would escape the limit, so it is made to fail.
    void SetUp() override {
        work_ = GetParam().prepare();
        std::pmr::set_default_resource(std::pmr::null_memory_resource());
        ASSERT_EQ(run(whole_, kNever), End::kAnswer);
        whole_heap_ = heap_;
    }

    void TearDown() override { std::pmr::set_default_resource(nullptr); }

    End run(const Faults& faults, std::size_t failing_new = kNever) {
        TestRuntime runtime(faults);
        return run(runtime, failing_new);
    }

    // What a run without faults used.
    TestRuntime whole_;
    HeapUse whole_heap_;

private:
    End run(TestRuntime& runtime, std::size_t failing_new) {
        End end = End::kAnswer;
        start_watching_heap(failing_new);
        try {
            work_(runtime);
        } catch (const Refusal&) {
            end = End::kAnswer;
        } catch (const OutOfMemory&) {
            end = End::kOutOfMemory;
        } catch (const std::bad_alloc&) {
            end = End::kBadAlloc;
        } catch (const Cancelled&) {
            end = End::kCancelled;
        }
        heap_ = stop_watching_heap();
        EXPECT_EQ(runtime.in_use(), 0U);
        EXPECT_EQ(heap_.in_use, 0U);
        EXPECT_LE(heap_.peak, runtime.peak_reserved());
        return end;
    }

    Work work_;
    HeapUse heap_;
};

TEST_P(Failing, EachAllocation) {
    ASSERT_GT(whole_.allocations(), 0U);
    for (std::size_t nth = 0; nth < whole_.allocations(); ++nth) {
        ASSERT_EQ(run({.failing_allocation = nth}), End::kOutOfMemory) << nth;
    }
    for (std::size_t nth = 0; nth < whole_heap_.allocations; ++nth) {
        ASSERT_EQ(run({}, nth), End::kBadAlloc) << nth;
    }
}

TEST_P(Failing, EachPoll) {
    ASSERT_GT(whole_.polls(), 0U);
    for (std::size_t nth = 0; nth < whole_.polls(); ++nth) {
        ASSERT_EQ(run({.failing_poll = nth}), End::kCancelled) << nth;
    }
}

TEST_P(Failing, MemoryLimit) {
    EXPECT_EQ(run({.memory_limit = whole_.peak()}), End::kAnswer);
    EXPECT_EQ(run({.memory_limit = whole_.peak() - 1}), End::kOutOfMemory);
}

INSTANTIATE_TEST_SUITE_P(Core, Failing, testing::ValuesIn(scenarios()),
                         testing::PrintToStringParamName());

// Boost's stack is at its largest on one long cycle, just after it has doubled.
TEST(BoostHeap, IsCoveredByTheReservationAndCancellable) {
    Table ring = chain((1 << 14) + 2);
    ring.front().parent = ring.back().key;
    const Source source(ring);

    TestRuntime runtime;
    start_watching_heap(kNever);
    source.check(runtime);
    const HeapUse heap = stop_watching_heap();
    EXPECT_LE(heap.peak, runtime.peak_reserved());
    EXPECT_GE(heap.peak, runtime.peak_reserved() / 2);

    int cancelled_in_boost = 0;
    for (std::size_t nth = 0; nth < runtime.polls(); nth += 5) {
        TestRuntime failing({.failing_poll = nth});
        start_watching_heap(kNever);
        EXPECT_THROW(source.check(failing), Cancelled);
        const HeapUse use = stop_watching_heap();
        EXPECT_EQ(use.in_use + failing.in_use(), 0U);
        cancelled_in_boost += use.peak > 0 && use.peak < heap.peak ? 1 : 0;
    }
    EXPECT_GT(cancelled_in_boost, 1);
}

}  // namespace
}  // namespace hierarchy::core::test
