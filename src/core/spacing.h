// Chooses the labels that keep a list in order when an item is put into it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace hierarchy::core {

using Label = std::int64_t;

// No range goes further from 0, so that the difference of any two labels is one too.
inline constexpr Label kGreatestLabel = 4'000'000'000'000'000'000;

struct LabelRange {
    // `unit` is the label of the number 1.
    static LabelRange between(Label least, Label most, Label unit);

    Label least;
    Label most;
    Label step;  // the gap that is left at an end of the list
};

// The place for the new item. An item whose label lies outside the range has the nearest label that
// does. Labels may be equal.
struct Slot {
    // The labels on each side, the nearest first: more than the reach, or else all that there are.
    std::span<const Label> before;
    std::span<const Label> after;

    // The item's label, if it is in this list already. No other item may take that one.
    std::optional<Label> held;

    // The length of the list, if needs_length() has asked for it.
    std::optional<std::uint64_t> length;
};

// New labels for the new item and the nearest of its neighbours.
struct Spread {
    [[nodiscard]] std::size_t size() const { return before + 1 + after; }

    // The items are numbered in the order of the list, so the new one is `before`.
    [[nodiscard]] Label label(std::size_t item) const;

    std::size_t before;
    std::size_t after;
    Label floor;                   // all labels are greater
    Label even;                    // is shared by all the gaps
    Label extra;                   // goes to the two gaps beside the new item
    std::optional<Label> skipped;  // labels from here on are raised by 1
};

// Whether the length of the list has a say in a spread of this reach.
bool needs_length(const LabelRange& range, std::size_t reach);

// Relabels up to `reach` neighbours on each side, if that leaves enough room between them. Try the
// reaches 0, 1, 2, 4 and so on. Once one spans the list, nothing means that the range is full.
std::optional<Spread> spread(const LabelRange& range, const Slot& slot, std::size_t reach);

}  // namespace hierarchy::core
