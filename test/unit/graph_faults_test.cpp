// Fails each allocation and each poll of the graph algorithms in turn. The failure must come out as
// the exception that was thrown, and leave nothing behind.
#include <gtest/gtest.h>

#include <array>
#include <memory_resource>
#include <new>

#include "core/cells.h"
#include "core/graph_measures.h"
#include "core/graph_navigate.h"
#include "global_heap.h"
#include "link_table.h"
#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

class GraphFaults : public testing::Test {
protected:
    static constexpr Id kOnCycle = 900;

    // A container that was not given the runtime would escape the limit, so it is made to fail.
    void SetUp() override {
        Random random(1);
        table_ = layered_links(random, 6, 200, 3);
        table_.add(kOnCycle, kOnCycle + 1);
        table_.add(kOnCycle + 1, kOnCycle);
        nodes_ = table_.nodes();
        numbers_.assign(nodes_.rbegin(), nodes_.rend());
        for (Id place = 0; place <= table_.size; ++place) {
            offsets_.push_back(place);
            values_.push_back(place % 700);
        }
        std::pmr::set_default_resource(std::pmr::null_memory_resource());
    }

    void TearDown() override { std::pmr::set_default_resource(nullptr); }

    // `work` takes nothing from the global heap itself, so all that is taken there is the core's.
    template <typename Task>
    void fail_each_step(Task work) {
        HeapUse heap;
        const auto run = [&](TestRuntime& runtime, std::size_t failing_new) {
            start_watching_heap(failing_new);
            std::string_view end = "answer";
            try {
                work(runtime);
            } catch (const OutOfMemory&) {
                end = "limit";
            } catch (const std::bad_alloc&) {
                end = "heap";
            } catch (const Cancelled&) {
                end = "cancel";
            }
            heap = stop_watching_heap();
            EXPECT_EQ(runtime.in_use() + heap.in_use, 0U);
            EXPECT_LE(heap.peak, runtime.peak_reserved());
            return end;
        };
        TestRuntime whole;
        ASSERT_EQ(run(whole, kNever), "answer");
        ASSERT_GT(whole.polls(), 0U);
        for (std::size_t nth = 0, count = heap.allocations; nth < count; ++nth) {
            TestRuntime runtime;
            ASSERT_EQ(run(runtime, nth), "heap") << nth;
        }
        for (std::size_t nth = 0; nth < whole.allocations(); ++nth) {
            TestRuntime runtime({.failing_allocation = nth});
            ASSERT_EQ(run(runtime, kNever), "limit") << nth;
        }
        for (std::size_t nth = 0; nth < whole.polls(); ++nth) {
            TestRuntime runtime({.failing_poll = nth});
            ASSERT_EQ(run(runtime, kNever), "cancel") << nth;
        }
    }

    RankedGraph linked(Runtime& runtime) const {
        return link_nodes(runtime, table_.size, table_.ends());
    }

    [[nodiscard]] std::span<const Id> first_nodes(Id count) const {
        return std::span(nodes_).first(count);
    }

    LinkTable table_;
    std::vector<Id> nodes_;
    std::vector<std::int64_t> numbers_;
    std::vector<Id> offsets_;  // one for each node
    std::vector<Id> values_;
};

TEST_F(GraphFaults, Ordering) {
    fail_each_step(
        [&](Runtime& runtime) { order_graph(runtime, nodes_, table_.ends(), first_nodes(150)); });
}

TEST_F(GraphFaults, StoredRows) {
    std::vector<std::int64_t> parents = numbers_;
    for (std::int64_t& parent : parents) {
        parent /= 2;
    }
    parents.back() = -1;
    fail_each_step([&](Runtime& runtime) {
        link_stored_rows(runtime, {numbers_, offsets_, parents});
    });
}

TEST_F(GraphFaults, Navigating) {
    fail_each_step([&](Runtime& runtime) {
        const RankedGraph graph = linked(runtime);
        path_around(runtime, graph, kOnCycle);
        for (const Request request : {Request{}, Request{Direction::kDescendants, 1, 9, true},
                                      Request{Direction::kDescendants, 2, 3, true}}) {
            GraphNavigation navigation(runtime, graph, first_nodes(10), request);
            navigation.count(kMaxRows);
            navigation.select(0);
        }
    });
}

TEST_F(GraphFaults, Measuring) {
    const std::vector<std::int8_t> scales(numbers_.size());
    fail_each_step([&](Runtime& runtime) {
        const Folding folding = fold_graph(runtime, linked(runtime), first_nodes(200));
        sum_below(runtime, folding, numbers_);
        greatest_below(runtime, folding, scales);
        count_distinct_below(runtime, folding, offsets_, values_, 700);
        SharedParts(runtime, folding).below(folding.part_of[0]);
    });
}

TEST_F(GraphFaults, Grouping) {
    const auto nodes = first_nodes(1'000);
    const Cells cells{nodes, std::span(values_).first(nodes.size()), 700};
    const std::array<bool, 1'200> is_selected{true};
    fail_each_step([&](Runtime& runtime) {
        const RankedGraph graph = linked(runtime);
        const Folding folding = fold_graph(runtime, graph, first_nodes(1));
        count_groups(runtime, folding, is_selected, cells);
        const SortedCells sorted = sort_cells(runtime, graph.size(), cells);
        groups_below(runtime, folding, sorted);
        with_leaves(runtime, graph.children, sorted.node_of_place);
    });
}

}  // namespace
}  // namespace hierarchy::core::test
