// Parent-child tables for the tests, and their translation into the core's terms.
#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "core/check.h"
#include "core/generate.h"

namespace hierarchy::core::test {

inline constexpr int kNull = -1;
inline constexpr int kMillion = 1'000'000;
inline constexpr Period kUnbounded{0, UINT32_MAX};

struct Row {
    int key;
    int parent;
    bool is_start = parent == kNull;
    Period period = kUnbounded;
    int order = key;  // siblings go by this, then by row number
};

using Table = std::vector<Row>;

class Source final : public SiblingOrder {
public:
    // It has periods if any row's is bounded.
    explicit Source(Table table);

    [[nodiscard]] const Table& table() const { return table_; }
    [[nodiscard]] Rows rows() const { return {key_, parent_, is_start_, period_}; }
    [[nodiscard]] bool precedes(Id left, Id right) const;
    [[nodiscard]] std::size_t sort_calls() const { return sort_calls_; }
    [[nodiscard]] std::size_t rows_sorted() const { return rows_sorted_; }

    void sort(std::span<const Id> offsets, std::span<Id> rows) override;

    // From now on the order of all rows is known.
    void sort_all();
    [[nodiscard]] TotalOrder known() const override { return {in_order_, places_}; }

    Hierarchy generate(Runtime& runtime, const Options& options = {}) {
        return core::generate(runtime, rows(), *this, options);
    }

    Findings check(Runtime& runtime) const { return core::check(runtime, rows(), parent_value_); }

private:
    Table table_;
    std::vector<Id> key_;
    std::vector<Id> parent_;
    std::vector<Id> parent_value_;
    std::vector<std::uint8_t> is_start_;
    std::vector<Period> period_;
    std::vector<Id> in_order_;
    std::vector<Id> places_;
    std::size_t sort_calls_ = 0;
    std::size_t rows_sorted_ = 0;
};

// Rows as words of key and parent key, with '-' for NULL: "A- BA" is B under the root A. A word may
// go on with two digits for a period, then with '*' to make it a start row.
Table parse(std::string_view words);

// The reverse of parse(), with each row's place in the sibling order, for failure messages.
std::string describe(const Table& table);
std::string describe(const Options& options);

// Gives the same numbers with every standard library, which the distributions do not.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}

    int below(int bound) { return static_cast<int>(engine_() % static_cast<unsigned>(bound)); }
    bool one_in(int odds) { return below(odds) == 0; }

    template <typename T>
    void shuffle(std::vector<T>& values) {
        for (int size = static_cast<int>(values.size()); size > 1; --size) {
            std::swap(values[size - 1], values[below(size)]);
        }
    }

private:
    std::mt19937 engine_;
};

Table chain(int length);
Table star(int children);
Table random_tree(Random& random, int size);

// Key 0, then rungs of two keys that are each under both keys of the rung above. Rung r, from 1,
// has the keys 2r - 1 and 2r, and the whole unfolds into 2^(rungs + 1) - 1 nodes.
Table ladder(int rungs);

// Anything from a clean tree to a tangle with NULLs, duplicates and missing parents.
Table random_table(Random& random, int max_rows, bool with_periods);

// Every combination of policies that the interface permits, without a depth or a spanning tree.
std::vector<Options> policy_mixes();

}  // namespace hierarchy::core::test
