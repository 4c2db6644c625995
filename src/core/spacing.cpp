// An item that is put between two others takes the label halfway between theirs. After some thirty
// moves to one place there is none, and neighbours must make room. To relabel the whole list each
// time would cost too much, and to push the nearest ones aside would leave no room for the next.
//
// So a window around the place is doubled until its k items can be k^a apart. A window that has
// been spread is then roomier than its halves need to be, and about k more items must arrive before
// it is spread again. That is list labelling with density thresholds, after Itai, Konheim and
// Rodeh, and Dietz and Sleator. The exponent a is the greatest that the whole list can meet, up
// to 1.5.
//
// Labels stay positive unless the list has others or needs them, and no larger than is useful.
#include "core/spacing.h"

#include <algorithm>
#include <cmath>

namespace hierarchy::core {
namespace {

// For the product of a gap and a number of items.
__extension__ using Wide = __int128;

constexpr double kGreatestExponent = 1.5;

Label usual_width(Label least, Label most) {
    return most > 0 ? most - std::max<Label>(least - 1, 0) : most - least + 1;
}

double exponent_for(const LabelRange& range, std::optional<std::uint64_t> length) {
    if (!length.has_value() || *length < 2) {
        return kGreatestExponent;
    }
    const auto items = static_cast<double>(*length);
    const double gap = static_cast<double>(usual_width(range.least, range.most)) / items;
    return std::clamp(std::log(std::max(gap, 1.0)) / std::log(items), 0.0, kGreatestExponent);
}

// What the labels must exceed at the start of a list whose first label is `first`.
Label floor_below(const LabelRange& range, Label first) {
    if (first < 0) {
        return range.least - 1;
    }
    return std::max<Label>(range.least, first == 0 ? 0 : 1) - 1;
}

std::optional<Spread> in_place(const LabelRange& range, const Slot& slot) {
    const Label floor = slot.before.empty() ? range.least - 1 : slot.before[0];
    const Label ceiling = slot.after.empty() ? range.most + 1 : slot.after[0];
    if (slot.held.has_value() && floor < *slot.held && *slot.held < ceiling) {
        return Spread{0, 0, *slot.held - 1, 2, 0, std::nullopt};
    }
    return std::nullopt;
}

}  // namespace

LabelRange LabelRange::between(Label least, Label most, Label unit) {
    constexpr int kUsualStep = 1024;
    Label step = kUsualStep * unit;
    while (step > 1 && step * step > usual_width(least, most)) {
        step /= 2;
    }
    return {least, most, step};
}

Label Spread::label(std::size_t item) const {
    Label label = floor + static_cast<Label>(Wide{even} * (item + 1) / (size() + 1));
    if (item >= before) {
        label += item == before ? extra / 2 : extra;
    }
    return skipped.has_value() && label >= *skipped ? label + 1 : label;
}

// A range of 60 bits has the greatest exponent for any list of up to 2^24 items. In one of 30 bits,
// a small window costs less than a count.
bool needs_length(const LabelRange& range, std::size_t reach) {
    constexpr std::size_t kLargeReach = 32;
    const Label width = usual_width(range.least, range.most);
    return width < Label{1} << 30 ? reach > 0 : width < Label{1} << 60 && reach >= kLargeReach;
}

std::optional<Spread> spread(const LabelRange& range, const Slot& slot, std::size_t reach) {
    Spread result{
        std::min(reach, slot.before.size()), std::min(reach, slot.after.size()), 0, 0, 0, {}};
    // Items beyond the range are in nobody's way.
    const bool is_at_start =
        result.before == slot.before.size() || slot.before[result.before] < range.least;
    const bool is_at_end =
        result.after == slot.after.size() || slot.after[result.after] > range.most;
    const auto items = static_cast<Label>(result.size());
    const Label gaps = items + 1;

    const Label ceiling = is_at_end ? range.most + 1 : slot.after[result.after];
    if (!is_at_start) {
        result.floor = slot.before[result.before];
    } else if (!is_at_end) {
        result.floor =
            floor_below(range, result.before == 0 ? slot.after[0] : slot.before[result.before - 1]);
    } else {
        result.floor = floor_below(range, range.most > gaps ? 1 : -1);
    }

    // The neighbours are written first, while the item still has its old label.
    const bool avoids_held =
        items > 1 && slot.held.has_value() && result.floor < *slot.held && *slot.held < ceiling;
    const Label width = ceiling - result.floor - (avoids_held ? 1 : 0);
    const double exponent = exponent_for(range, slot.length);
    const auto wanted_gap = static_cast<Label>(std::pow(static_cast<double>(items), exponent));
    if (width < Wide{gaps} * (is_at_start && is_at_end ? 1 : wanted_gap)) {
        return reach == 0 ? in_place(range, slot) : std::nullopt;
    }

    const Wide ample = Wide{gaps} * std::max(range.step, 4 * wanted_gap);
    if ((is_at_start || is_at_end) && width > ample) {
        result.even = static_cast<Label>(ample);
        if (!is_at_end) {
            result.floor += width - result.even;
        }
    } else if (exponent >= 1 && items > 1) {
        // There is room to spare. Some stays free for appends, and half of the rest goes to the
        // place of this item, where more are likely to follow.
        const Label spare = is_at_end ? (width - gaps) / 4 * 3 : width - gaps;
        result.extra = spare / 2;
        result.even = gaps + spare - result.extra;
    } else {
        result.even = width;
    }
    if (avoids_held && *slot.held > result.floor) {
        result.skipped = slot.held;
    }
    return result;
}

}  // namespace hierarchy::core
