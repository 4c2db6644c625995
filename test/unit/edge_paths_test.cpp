// The searches that the guards use. sql/max_depth_random.sql compares them with a recursive query.
#include "core/edge_paths.h"

#include <gtest/gtest.h>

#include <vector>

#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

constexpr Id kRingSize = 10000;

std::vector<Edge> ring_of_edges() {
    std::vector<Edge> edges(kRingSize);
    for (Id vertex = 0; vertex < kRingSize; ++vertex) {
        edges[vertex] = {vertex, (vertex + 1) % kRingSize};
    }
    return edges;
}

TEST(EdgePaths, HeightsBuildOnEarlierOnes) {
    TestRuntime runtime;
    std::vector<Id> heights{7, kEndless, 0, 0, 0, 0, 0};
    const std::vector<Edge> edges{{3, 2}, {2, 0}, {3, 0}, {4, 1}, {5, 5}, {kNone, kNone}};
    find_heights(runtime, edges, 2, heights);
    EXPECT_EQ(heights, (std::vector<Id>{7, kEndless, 8, 9, kEndless, kEndless, 0}));
}

TEST(EdgePaths, EachPollCanCancel) {
    const std::vector<Edge> edges = ring_of_edges();
    for (const auto search : {longest_path, shortest_cycle}) {
        TestRuntime whole;
        EXPECT_EQ(search(whole, edges, kRingSize, 0).edges.size(), kRingSize);
        ASSERT_GT(whole.polls(), 0U);
        for (std::size_t nth = 0; nth < whole.polls(); ++nth) {
            TestRuntime failing({.failing_poll = nth});
            EXPECT_THROW(search(failing, edges, kRingSize, 0), Cancelled);
            EXPECT_EQ(failing.in_use(), 0U);
        }
    }
}

}  // namespace
}  // namespace hierarchy::core::test
