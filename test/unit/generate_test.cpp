// The generator's rules, each on an example small enough to read.
#include <gtest/gtest.h>

#include <array>
#include <cctype>
#include <string>

#include "naive_generator.h"
#include "source.h"
#include "test_runtime.h"

namespace hierarchy::core::test {
namespace {

Options with(MultipleParents parents, Orphans orphans = Orphans::kIgnore) {
    Options options;
    options.multiple_parents = parents;
    options.orphans = orphans;
    return options;
}

Options with(Orphans orphans) {
    return with(MultipleParents::kNotAllowed, orphans);
}

Options breakup(Orphans orphans = Orphans::kIgnore) {
    Options options = with(MultipleParents::kAllowed, orphans);
    options.cycles = Cycles::kBreakup;
    return options;
}

Options spantree() {
    Options options = breakup();
    options.spantree = true;
    return options;
}

Options to_depth(int depth, Options options = {}) {
    options.depth = depth;
    return options;
}

Options at_most(std::uint64_t rows, Options options = {}) {
    options.max_rows = rows;
    return options;
}

char letter(int key) {
    return key == kNull ? '-' : static_cast<char>('A' + key);
}

// Children go in brackets. An orphan is in lower case, '!' marks a cycle and '+' a generated root,
// and a bounded validity follows as two digits.
std::string draw(const Table& table, const Hierarchy& result) {
    std::string text;
    Id level = 1;
    for (const NaiveNode& node : to_naive(result)) {
        if (node.level > level) {
            text += '(';
        } else if (!text.empty()) {
            text.append(level - node.level, ')') += ' ';
        }
        level = node.level;
        const char name = letter(table[node.row].key);
        text += (node.flags & kIsOrphan) != 0 ? static_cast<char>(std::tolower(name)) : name;
        text += (node.flags & kIsGenerated) != 0 ? "+" : "";
        text += (node.flags & kIsCycle) != 0 ? "!" : "";
        if (node.until != kUnbounded.until) {
            text += std::to_string(node.from) + std::to_string(node.until);
        }
    }
    return text.append(level - 1, ')');
}

std::string draw(const Table& table, const Refusal& refusal) {
    const std::array causes{"cycle ", "multiple parents ", "orphans ", "too many rows"};
    std::string text = causes.at(static_cast<std::size_t>(refusal.cause));
    for (std::size_t index = 0; index < refusal.shown; ++index) {
        text += letter(table[refusal.rows[index]].key);
    }
    return text;
}

std::string outcome(std::string_view rows, const Options& options = {}) {
    TestRuntime runtime;
    Source source(parse(rows));
    try {
        return draw(source.table(), source.generate(runtime, options));
    } catch (const Refusal& refusal) {
        return draw(source.table(), refusal);
    }
}

TEST(Generate, NumbersNodesInPreorderAcrossTrees) {
    TestRuntime runtime;
    const Hierarchy result = Source(parse("E- CA DB BA A- FE")).generate(runtime);
    const auto node = [](Id row, Id tree_size, Id parent_rank, Id level) {
        return NaiveNode{row, tree_size, parent_rank, level, 0, kUnbounded.from, kUnbounded.until};
    };
    const std::vector expected{node(4, 4, 0, 1), node(3, 2, 1, 2), node(2, 1, 2, 3),
                               node(1, 1, 1, 2), node(0, 2, 0, 1), node(5, 1, 5, 2)};
    EXPECT_TRUE(to_naive(result) == expected);
}

TEST(Generate, NoRowsOrNoRoots) {
    EXPECT_EQ(outcome(""), "");
    EXPECT_EQ(outcome("AZ BA"), "");
}

TEST(Generate, NullKeysAreLeavesAndNeverDuplicates) {
    EXPECT_EQ(outcome("A- -A -A --"), "- A(- -)");
    EXPECT_EQ(outcome("A- -A*"), "- A(-)");
}

TEST(Generate, Depth) {
    EXPECT_EQ(outcome("A- BA CB", to_depth(-1)), "");
    EXPECT_EQ(outcome("A- BA CB", to_depth(0)), "A");
    EXPECT_EQ(outcome("A- BA CB", to_depth(1)), "A(B)");
    EXPECT_EQ(outcome("A- BA CB", to_depth(INT32_MAX)), "A(B(C))");
}

TEST(Generate, MultipleParents) {
    EXPECT_EQ(outcome("A- BA CA DB DC"), "multiple parents DD");
    EXPECT_EQ(outcome("A- BA BA"), "multiple parents BB");
    EXPECT_EQ(outcome("A- BA*"), "multiple parents BB");
    EXPECT_EQ(outcome("A- BA BZ"), "A(B)");
    EXPECT_EQ(outcome("A- BA CA DB DC ED", with(MultipleParents::kAllowed)), "A(B(D(E)) C(D(E)))");
}

TEST(Generate, LeavesOnlyLooksAtChildrenInTheResult) {
    const Options leaves = with(MultipleParents::kLeavesOnly);
    EXPECT_EQ(outcome("A- BA CA DB DC", leaves), "A(B(D) C(D))");
    EXPECT_EQ(outcome("A- BA CA DB DC ED", leaves), "multiple parents DD");
    EXPECT_EQ(outcome("A- BA CA DB DC ED", to_depth(2, leaves)), "A(B(D) C(D))");
    EXPECT_EQ(outcome("A- AZ", with(MultipleParents::kLeavesOnly, Orphans::kRoot)), "A a");
    EXPECT_EQ(outcome("A- AZ", with(MultipleParents::kLeavesOnly, Orphans::kAdopt)),
              "multiple parents AA");
}

TEST(Generate, Cycles) {
    EXPECT_EQ(outcome("XZ* YX ZY"), "cycle XYZX");
    EXPECT_EQ(outcome("XZ* YX ZY", breakup()), "X(Y(Z(X!)))");
    EXPECT_EQ(outcome("XX*"), "cycle XX");
    EXPECT_EQ(outcome("XX*", breakup()), "X(X!)");
    EXPECT_EQ(outcome("XZ* YX ZY", to_depth(2)), "X(Y(Z))");
    EXPECT_EQ(outcome("XZ* YX ZY", to_depth(3)), "cycle XYZX");
}

TEST(Generate, OrderOfRefusals) {
    EXPECT_EQ(outcome("A- BA BA CA DC CD"), "cycle CDC");
    EXPECT_EQ(outcome("A- BA BA XX", with(Orphans::kRoot)), "cycle XX");
    EXPECT_EQ(outcome("A- BA BA CZ", at_most(1, with(Orphans::kError))), "multiple parents BB");
    EXPECT_EQ(outcome("A- BA CZ", at_most(1, with(Orphans::kError))), "orphans C");
    EXPECT_EQ(outcome("A- BA", at_most(1)), "too many rows");
    EXPECT_EQ(outcome("A- BA", at_most(2)), "A(B)");
}

TEST(Generate, TopOrphans) {
    const auto* const rows = "M- NM P- EZ CZ DC";
    EXPECT_EQ(outcome(rows), "M(N) P");
    EXPECT_EQ(outcome(rows, with(Orphans::kError)), "orphans CDE");
    EXPECT_EQ(outcome(rows, with(Orphans::kRoot)), "M(N) P c(d) e");
    EXPECT_EQ(outcome(rows, with(Orphans::kAdopt)), "M(N) P(c(d) e)");
    EXPECT_EQ(outcome("CZ DC", with(Orphans::kAdopt)), "c(d)");
}

TEST(Generate, OrphanTreesHoldOnlyOrphans) {
    EXPECT_EQ(outcome("A- BA CB BZ", with(MultipleParents::kAllowed, Orphans::kRoot)), "A(B(C)) b");
}

TEST(Generate, Islands) {
    const Options options = breakup(Orphans::kRoot);
    EXPECT_EQ(outcome("XX", options), "x+(x!)");
    EXPECT_EQ(outcome("YX XY AY TZ", options), "t x+(y(a x!))");
    EXPECT_EQ(outcome("AB BA XX AX", options), "x+(a(b(a!)) x!)");
    EXPECT_EQ(outcome("R- XX", breakup(Orphans::kAdopt)), "R(x+(x!))");
    EXPECT_EQ(outcome("XY YX", with(Orphans::kRoot)), "cycle XYX");
}

TEST(Generate, SpanningTrees) {
    EXPECT_EQ(outcome("A- CA BA DC DB", spantree()), "A(B(D) C)");
    EXPECT_EQ(outcome("A- BA CB DC DA AD", spantree()), "A(B(C) D)");
    EXPECT_EQ(outcome("A- BA* CB", spantree()), "A(B(C)) B(C)");
    EXPECT_EQ(outcome("A- BA CB CA DC", to_depth(1, spantree())), "A(B C)");
}

TEST(Generate, PeriodsAreCutFromTheTop) {
    EXPECT_EQ(outcome("A-27 BA05 CB49"), "A27(B25(C45))");
    EXPECT_EQ(outcome("A-27 BA05 CB59 DC"), "A27(B25)");
}

TEST(Generate, PoliciesJudgeWhatPeriodsLeave) {
    EXPECT_EQ(outcome("A-05 BA CA DB05 DC59"), "A05(B05(D05) C05)");
    EXPECT_EQ(outcome("A-09 BA CA DB05 DC59"), "multiple parents DD");
    EXPECT_EQ(outcome("AB09* BA05"), "cycle ABA");
    EXPECT_EQ(outcome("A-09 BA05 AB59"), "A09(B05)");
}

TEST(Generate, RowsThatPeriodsLeaveBehindBecomeTopOrphans) {
    EXPECT_EQ(outcome("A-03 BA36 CB", with(Orphans::kRoot)), "A03 b36(c36)");
    EXPECT_EQ(outcome("TZ03 CT36 BC", with(Orphans::kRoot)), "t03 c36(b36)");
    EXPECT_EQ(outcome("XY03 YX36", breakup(Orphans::kRoot)), "x+(y36) x03");
}

TEST(Generate, AdoptionDoesNotCutValidity) {
    EXPECT_EQ(outcome("A-03 BZ59", with(Orphans::kAdopt)), "A03(b59)");
}

}  // namespace
}  // namespace hierarchy::core::test
