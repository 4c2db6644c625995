// The generator: unfolds parent-child rows into a hierarchy in preorder.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>

#include "core/rows.h"
#include "core/runtime.h"

namespace hierarchy::core {

enum class MultipleParents : std::uint8_t { kNotAllowed, kLeavesOnly, kAllowed };
enum class Orphans : std::uint8_t { kIgnore, kError, kRoot, kAdopt };
enum class Cycles : std::uint8_t { kError, kBreakup };

// The caller has applied what one option implies for another, and refused bad combinations.
struct Options {
    std::optional<std::int32_t> depth;
    MultipleParents multiple_parents = MultipleParents::kNotAllowed;
    Orphans orphans = Orphans::kIgnore;
    Cycles cycles = Cycles::kError;
    bool spantree = false;
    std::uint64_t max_rows = kMaxRows;  // at most kMaxRows
};

// A total order of the rows, which only the host can know.
class SiblingOrder {
public:
    // Sorts each group rows[offsets[i], offsets[i + 1]). May throw.
    virtual void sort(std::span<const Id> offsets, std::span<Id> rows) = 0;

    // Empty unless the order is at hand without sorting.
    [[nodiscard]] virtual TotalOrder known() const { return {}; }

    void sort_one_group(std::span<Id> rows) {
        if (rows.size() > 1) {
            sort(std::array<Id, 2>{0, static_cast<Id>(rows.size())}, rows);
        }
    }

protected:
    ~SiblingOrder() = default;
};

struct Node {
    Id row;  // for an island's generated root, the row that lends it its key
    Id tree_size;
    Id parent_rank;  // 0 for a root
    Id level;
};

inline constexpr std::uint8_t kIsCycle = 1;
inline constexpr std::uint8_t kIsOrphan = 2;
inline constexpr std::uint8_t kIsGenerated = 4;

// The node of rank r is at index r - 1.
struct Hierarchy {
    Vector<Node> nodes;
    Vector<std::uint8_t> flags;
    Vector<Period> validity;  // with periods only
};

// Why the options or the row limit forbid a hierarchy.
struct Refusal : std::exception {
    enum class Cause : std::uint8_t { kCycle, kMultipleParents, kOrphans, kTooManyRows };
    static constexpr std::size_t kMaxShown = 20;

    Cause cause = Cause::kCycle;

    // kCycle: the path from a row down to the row that repeats its key; `count` is its length.
    // kMultipleParents: two rows that place one key (the same row, if it is placed twice).
    // kOrphans: the first orphans in sibling order; `count` is how many there are.
    // kTooManyRows: none; `count` is a lower bound on the rows needed.
    std::array<Id, kMaxShown> rows{};
    std::size_t shown = 0;
    std::uint64_t count = 0;

    [[nodiscard]] const char* what() const noexcept override { return "hierarchy refused"; }
};

[[noreturn]] inline void refuse(Refusal::Cause cause, std::span<const Id> rows) {
    Refusal refusal;
    refusal.cause = cause;
    refusal.count = rows.size();
    refusal.shown = std::min(rows.size(), Refusal::kMaxShown);
    std::copy_n(rows.begin(), refusal.shown, refusal.rows.begin());
    throw Refusal(refusal);
}

[[noreturn]] inline void refuse_row_count(std::uint64_t at_least) {
    Refusal refusal;
    refusal.cause = Refusal::Cause::kTooManyRows;
    refusal.count = at_least;
    throw Refusal(refusal);
}

// Throws Refusal, and whatever the runtime or the order throws.
Hierarchy generate(Runtime& runtime, const Rows& rows, SiblingOrder& order, const Options& options);

}  // namespace hierarchy::core
