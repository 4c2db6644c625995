#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>
#include <string>
#include <tuple>

#include "source.h"
#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

// Each finding as its problem, row, count and related rows.
std::string findings_of(std::string_view rows) {
    const std::array names{"cycle", "parents", "duplicate", "missing", "unreachable", "null"};
    TestRuntime runtime;
    const Findings result = Source(parse(rows)).check(runtime);
    std::string text;
    for (const Finding& finding : result.findings) {
        text += text.empty() ? "" : "; ";
        text += names.at(static_cast<std::size_t>(finding.problem));
        text += " " + std::to_string(finding.row) + " x" + std::to_string(finding.count);
        for (Id index = finding.related_begin; index < finding.related_end; ++index) {
            text += (index == finding.related_begin ? " " : ",");
            text += std::to_string(result.related[index]);
        }
    }
    return text;
}

TEST(Check, CleanData) {
    EXPECT_EQ(findings_of(""), "");
    EXPECT_EQ(findings_of("A- BA CA DZ*"), "");
}

TEST(Check, Cycles) {
    EXPECT_EQ(findings_of("AA*"), "cycle 0 x1 0,0");
    EXPECT_EQ(findings_of("AC* BA CB"), "cycle 0 x3 0,1,2,0");
    EXPECT_EQ(findings_of("AC* BA CB AB"), "cycle 0 x3 0,1,3; parents 0 x2 0,3");
    EXPECT_EQ(findings_of("AB BA"), "cycle 0 x2 0,1,0; unreachable 0 x1; unreachable 1 x1");
}

TEST(Check, RepeatedKeys) {
    EXPECT_EQ(findings_of("A- BA CA CB CA"), "parents 2 x2 2,3; duplicate 2 x2");
    EXPECT_EQ(findings_of("A- A- A-"), "duplicate 0 x3");
    EXPECT_EQ(findings_of("AY* AZ*"), "parents 0 x2 0,1");
    EXPECT_EQ(findings_of("A- BA*"), "parents 1 x1 1");
}

TEST(Check, LostRows) {
    EXPECT_EQ(findings_of("A- CB BZ -A -A"),
              "missing 2 x1; unreachable 1 x1; null 3 x1; null 4 x1");
}

TEST(Check, NoFindingsMeansThatTheDefaultsLoseNothing) {
    int clean = 0;
    for (unsigned seed = 0; seed < 10'000; ++seed) {
        Random random(seed);
        Source source(random_table(random, 8, false));
        TestRuntime runtime;
        bool works = false;
        try {
            std::multiset<Id> placed;
            for (const Node& node : source.generate(runtime).nodes) {
                placed.insert(node.row);
            }
            works = true;
            for (Id row = 0; row < source.table().size(); ++row) {
                works = works && placed.count(row) == 1 && source.table()[row].key != kNull;
            }
        } catch (const Refusal&) {
            works = false;
        }
        ASSERT_EQ(source.check(runtime).findings.empty(), works) << describe(source.table());
        clean += works ? 1 : 0;
    }
    EXPECT_GT(clean, 1000);
    EXPECT_LT(clean, 9000);
}

constexpr int kFar = 1000;

// steps[a][b] is the length of a shortest way down from row a to row b, of one edge or more.
std::vector<std::vector<int>> steps_between(const Table& table) {
    std::vector steps(table.size(), std::vector(table.size(), kFar));
    for (std::size_t from = 0; from < table.size(); ++from) {
        for (std::size_t to = 0; to < table.size(); ++to) {
            if (table[from].key != kNull && table[from].key == table[to].parent) {
                steps[from][to] = 1;
            }
        }
    }
    for (std::size_t via = 0; via < table.size(); ++via) {
        for (auto& from : steps) {
            for (std::size_t to = 0; to < table.size(); ++to) {
                from[to] = std::min(from[to], from[via] + steps[via][to]);
            }
        }
    }
    return steps;
}

// Problem, row, count and the number of related rows.
using Summary = std::tuple<Problem, Id, std::size_t, std::size_t>;

void check_row_naively(const Table& table, const std::vector<std::vector<int>>& steps, Id row,
                       std::set<Summary>& found) {
    const Row& self = table[row];
    std::set<Id> in_cycle;
    std::set<int> cycle_keys;
    std::set<Id> same_key;
    std::set<Id> same_pair;
    std::set<int> parents;
    int shortest = kFar;
    bool has_parent = false;
    bool is_root_and_child = false;
    const auto is_reached = [&](Id wanted) {
        for (Id start = 0; start < table.size(); ++start) {
            if (table[start].is_start && steps[start][wanted] < kFar) {
                return true;
            }
        }
        return false;
    };
    for (Id other = 0; other < table.size(); ++other) {
        has_parent = has_parent || steps[other][row] == 1;
        if (steps[row][other] < kFar && steps[other][row] < kFar) {
            in_cycle.insert(other);
            cycle_keys.insert(table[other].key);
        }
        if (self.key != kNull && table[other].key == self.key) {
            shortest = std::min(shortest, steps[row][other]);
            same_key.insert(other);
            parents.insert(table[other].parent);
            if (table[other].parent == self.parent) {
                same_pair.insert(other);
            }
            is_root_and_child |=
                table[other].is_start && is_reached(other) && steps[other][other] == kFar;
        }
    }

    const auto is_first = [&](const std::set<Id>& rows) {
        return !rows.empty() && *rows.begin() == row;
    };
    if (is_first(in_cycle)) {
        found.emplace(Problem::kCycle, row, cycle_keys.size(), shortest + 1);
    }
    if (is_first(same_key) && (parents.size() > 1 || is_root_and_child)) {
        found.emplace(Problem::kMultipleParents, row, parents.size(), parents.size());
    }
    if (is_first(same_pair) && same_pair.size() > 1) {
        found.emplace(Problem::kDuplicateRow, row, same_pair.size(), 0);
    }
    if (!self.is_start && !is_reached(row)) {
        const bool is_missing = self.parent != kNull && !has_parent;
        found.emplace(is_missing ? Problem::kMissingParent : Problem::kUnreachable, row, 1, 0);
    }
    if (self.key == kNull) {
        found.emplace(Problem::kNullKey, row, 1, 0);
    }
}

bool is_cycle(const Table& table, std::span<const Id> path) {
    const auto is_gap = [&](Id above, Id row) { return table[row].parent != table[above].key; };
    return table[path.front()].key == table[path.back()].key &&
           std::ranges::adjacent_find(path, is_gap) == path.end();
}

TEST(Check, AgreesWithANaiveCheck) {
    for (unsigned seed = 0; seed < 2000; ++seed) {
        Random random(seed);
        const Table table = random_table(random, 16, false);
        const auto steps = steps_between(table);
        std::set<Summary> expected;
        for (Id row = 0; row < table.size(); ++row) {
            check_row_naively(table, steps, row, expected);
        }

        TestRuntime runtime;
        std::vector<Summary> actual;
        const Findings result = Source(table).check(runtime);
        for (const Finding& finding : result.findings) {
            const std::span related(result.related.begin() + finding.related_begin,
                                    result.related.begin() + finding.related_end);
            actual.emplace_back(finding.problem, finding.row, finding.count, related.size());
            if (finding.problem == Problem::kCycle) {
                ASSERT_TRUE(is_cycle(table, related)) << describe(table);
            }
        }
        ASSERT_EQ(actual, std::vector(expected.begin(), expected.end())) << describe(table);
    }
}

TEST(Check, IsLinearOnALongLadderWithManyCycles) {
    constexpr int kRungs = 20'000;
    Table table = ladder(kRungs);
    for (int rung = 1; rung <= kRungs; ++rung) {
        table.push_back({2 * rung, 2 * rung});
    }
    TestRuntime runtime({.failing_poll = table.size() / 20});
    std::map<Problem, int> counts;
    for (const Finding& finding : Source(table).check(runtime).findings) {
        ++counts[finding.problem];
    }
    const std::map<Problem, int> expected{{Problem::kCycle, kRungs},
                                          {Problem::kMultipleParents, 2 * kRungs - 1}};
    EXPECT_EQ(counts, expected);
}

TEST(Check, DeepChainClosedIntoACycle) {
    Table ring = chain(kMillion);
    ring.front().parent = ring.back().key;
    TestRuntime runtime({.failing_poll = kMillion / 20});
    const Findings result = Source(ring).check(runtime);
    ASSERT_EQ(result.findings.size(), 1U);
    EXPECT_EQ(result.findings.front().count, kMillion);
    ASSERT_EQ(result.related.size(), kMillion + 1);
    EXPECT_TRUE(is_cycle(ring, result.related));
}

TEST(Check, Star) {
    TestRuntime runtime({.failing_poll = kMillion / 20});
    EXPECT_TRUE(Source(star(kMillion)).check(runtime).findings.empty());
}

}  // namespace
}  // namespace hierarchy::core::test
