#include "core/spacing.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

namespace hierarchy::core::test {
namespace {

// A list of labels, in which items are moved as hierarchy_move() moves rows.
struct LabelledList {
    LabelledList(Label least, Label most, std::size_t size, Label first)
        : range(LabelRange::between(least, most, 1)), labels(size) {
        std::iota(labels.begin(), labels.end(), first);
    }

    // `to` counts the other items. Returns false if the range is full.
    bool move(std::size_t from, std::size_t to) {
        const Label held = labels[from];
        labels.erase(labels.begin() + from);
        for (std::size_t reach = 0;; reach = std::max<std::size_t>(2 * reach, 1)) {
            const auto nearest = labels.rend() - to;
            const std::vector<Label> before(nearest, nearest + std::min(to, reach + 1));
            Slot slot{before, std::span(labels).subspan(to), held, std::nullopt};
            if (needs_length(range, reach)) {
                slot.length = labels.size() + 1;
            }
            if (const auto found = spread(range, slot, reach)) {
                labels.insert(labels.begin() + to, held);
                relabel(*found, to - found->before, held);
                return true;
            }
            if (reach >= labels.size()) {
                return false;
            }
        }
    }

    void relabel(const Spread& found, std::size_t first, Label held) {
        for (std::size_t item = 0; item < found.size(); ++item) {
            const Label label = found.label(item);
            EXPECT_TRUE(item == found.before || label != held);
            if (item == found.before || label != labels[first + item]) {
                ++writes;
            }
            labels[first + item] = label;
        }
    }

    [[nodiscard]] bool is_sound() const {
        return std::ranges::adjacent_find(labels, std::greater_equal()) == labels.end() &&
               labels.front() >= range.least && labels.back() <= range.most;
    }

    LabelRange range;
    std::vector<Label> labels;
    std::size_t writes = 0;
};

TEST(Spacing, NeedsOnlyOneFreeLabel) {
    std::mt19937 random(1);
    for (const int least : {-40, -3, 0, 1, 7}) {
        for (std::size_t size = 1; size <= 20; ++size) {
            for (const int spare : {1, 2, 30}) {
                LabelledList list(least, least + static_cast<int>(size) - 1 + spare, size, least);
                for (int i = 0; i < 100; ++i) {
                    ASSERT_TRUE(list.move(random() % size, random() % size));
                    ASSERT_TRUE(list.is_sound());
                }
            }
        }
    }
}

TEST(Spacing, AFullRangeLetsAnItemOnlyStay) {
    LabelledList list(0, 4, 5, 0);
    EXPECT_TRUE(list.move(0, 0));
    EXPECT_TRUE(list.move(2, 2));
    EXPECT_FALSE(list.move(0, 3));
}

TEST(Spacing, StaysPositiveAndSmall) {
    LabelledList list(-kGreatestLabel, kGreatestLabel, 100, 1);
    for (int i = 0; i < 5000; ++i) {
        ASSERT_TRUE(list.move(99, 0));
        ASSERT_TRUE(list.labels.front() > 0 && list.labels.back() < Label{1} << 31);
    }
}

TEST(Spacing, WritesFewLabelsOnAverage) {
    constexpr std::size_t kSize = 2000;
    std::mt19937 random(1);
    enum Pattern { kFront, kOneGap, kRun, kZigzag };
    for (const Pattern pattern : {kFront, kOneGap, kRun, kZigzag}) {
        LabelledList list(INT32_MIN, INT32_MAX, kSize, 1);
        std::size_t to = pattern == kFront ? 0 : kSize / 4;
        for (std::size_t i = 0; i < kSize / 2; ++i) {
            ASSERT_TRUE(list.move(kSize - 1, to));
            if (pattern == kRun || (pattern == kZigzag && random() % 2 == 0)) {
                ++to;
            }
        }
        EXPECT_TRUE(list.is_sound());
        EXPECT_LT(list.writes, 10 * kSize / 2) << pattern;
    }
}

}  // namespace
}  // namespace hierarchy::core::test
