// After folding, what remains is to add some weights, each once, to the ancestors of the parts that
// hold them. That is done for a block of weights at a time. Each weight has a bit, and a part
// passes its bits on to its parents, so a weight that arrives by two paths is still one bit. A
// part's bits are weighed a byte at a time, from tables. A block visits only the parts that get a
// bit of it, so it never takes more steps than a search from each of its weights would.
#include "core/graph_measures.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

#include "core/group_by.h"

namespace hierarchy::core {
namespace {

constexpr Id kBlockWords = 4;
constexpr Id kBlockWeights = kBlockWords * 64;
using BlockBits = std::array<std::uint64_t, kBlockWords>;

// The sum of any subset of a block's weights.
class SubsetSums {
public:
    explicit SubsetSums(Runtime& runtime)
        : sums_(zeroed<std::int64_t>(runtime, kBlockWeights / 8 * 256)) {}

    void load(std::span<const std::int64_t> weights) {
        for (Id bit = 0; bit < weights.size(); ++bit) {
            std::int64_t* const table = &sums_[bit / 8 * 256];
            const Id mask = 1U << bit % 8;
            for (Id lower = 0; lower < mask; ++lower) {
                table[mask + lower] = table[lower] + weights[bit];
            }
        }
    }

    [[nodiscard]] std::int64_t of(const BlockBits& bits) const {
        std::int64_t sum = 0;
        for (Id word = 0; word < kBlockWords; ++word) {
            if (bits[word] == 0) {
                continue;
            }
#pragma GCC unroll 8
            for (Id byte = 0; byte < 8; ++byte) {
                sum += sums_[(word * 8 + byte) * 256 + (bits[word] >> byte * 8 & 255)];
            }
        }
        return sum;
    }

private:
    Vector<std::int64_t> sums_;
};

// Adds weights[i] to the total of each part that is one of holders_of(i) or lies above one.
template <typename HoldersOf>
void add_above_holders(Runtime& runtime, const Folding& folding,
                       std::span<const std::int64_t> weights, HoldersOf holders_of,
                       Vector<std::int64_t>& totals) {
    if (weights.empty()) {
        return;
    }
    SubsetSums sums(runtime);
    auto bits = zeroed<BlockBits>(runtime, folding.size());
    auto pending = zeroed<std::uint64_t>(runtime, folding.size() / 64 + 1);
    const auto pass_to = [&](std::span<const Id> parts, const BlockBits passed) {
        for (const Id part : parts) {
            runtime.tick();
            pending[part / 64] |= std::uint64_t{1} << part % 64;
            BlockBits& own = bits[part];
#pragma GCC unroll 8
            for (Id word = 0; word < kBlockWords; ++word) {
                own[word] |= passed[word];
            }
        }
    };
    for (Id first = 0; first < weights.size(); first += kBlockWeights) {
        const Id count = std::min(kBlockWeights, static_cast<Id>(weights.size()) - first);
        sums.load(weights.subspan(first, count));
        for (Id bit = 0; bit < count; ++bit) {
            BlockBits one{};
            one[bit / 64] = std::uint64_t{1} << bit % 64;
            pass_to(holders_of(first + bit), one);
        }
        // Parents have higher numbers, so a part has all its bits when its turn comes.
        sweep(runtime, 0, pending.size(), [&](Id word) {
            while (pending[word] != 0) {
                runtime.tick();
                const Id part = word * 64 + static_cast<Id>(std::countr_zero(pending[word]));
                pending[word] &= pending[word] - 1;
                const BlockBits own = std::exchange(bits[part], {});
                totals[part] += sums.of(own);
                pass_to(folding.parents.of(part), own);
            }
        });
    }
}

// Turns each part's own value into its total.
void total_parts(Runtime& runtime, const Folding& folding, Vector<std::int64_t>& totals) {
    sweep(runtime, 0, folding.size(), [&](Id part) {
        if (const Id parent = folding.folds_into(part); parent != kNone) {
            totals[parent] += totals[part];
        }
    });
    Vector<Id> weighty(&runtime);
    Vector<std::int64_t> weights(&runtime);
    for (const Id part : folding.shared) {
        runtime.tick();
        if (totals[part] != 0) {
            weighty.push_back(part);
            weights.push_back(totals[part]);
        }
    }

    // A block costs about as much as one search from a selected part.
    if (folding.selected.size() >= weights.size() / kBlockWeights) {
        add_above_holders(
            runtime, folding, weights, [&](Id i) { return folding.parents.of(weighty[i]); },
            totals);
        return;
    }
    // From the top down, so that the parts below still hold only what is folded into them.
    SharedParts shared(runtime, folding);
    for (std::size_t place = folding.selected.size(); place-- > 0;) {
        runtime.tick();
        const Id part = folding.selected[place];
        for (const Id below : shared.below(part)) {
            runtime.tick();
            totals[part] += totals[below];
        }
    }
}

}  // namespace

// Every sum on the way is that of a subset of the values, so it lies between those of the negative
// and of the positive ones.
std::optional<Vector<std::int64_t>> sum_below(Runtime& runtime, const Folding& folding,
                                              std::span<const std::int64_t> values) {
    auto totals = zeroed<std::int64_t>(runtime, folding.size());
    std::int64_t negative = 0;
    std::int64_t positive = 0;
    for (Id node = 0; node < values.size(); ++node) {
        runtime.tick();
        if (const Id part = folding.part_of[node]; part != kNone) {
            std::int64_t& bound = values[node] < 0 ? negative : positive;
            if (__builtin_add_overflow(bound, values[node], &bound)) {
                return std::nullopt;
            }
            totals[part] += values[node];
        }
    }
    total_parts(runtime, folding, totals);
    return totals;
}

Vector<std::int8_t> greatest_below(Runtime& runtime, const Folding& folding,
                                   std::span<const std::int8_t> values) {
    auto greatest = filled(runtime, folding.size(), std::numeric_limits<std::int8_t>::min());
    sweep(runtime, 0, values.size(), [&](Id node) {
        if (const Id part = folding.part_of[node]; part != kNone) {
            greatest[part] = std::max(greatest[part], values[node]);
        }
    });
    sweep(runtime, 0, folding.size(), [&](Id part) {
        for (const Id parent : folding.parents.of(part)) {
            runtime.tick();
            greatest[parent] = std::max(greatest[parent], greatest[part]);
        }
    });
    return greatest;
}

// A value that only one part holds is a 1 in that part's sum. Each other value takes a bit.
Vector<std::int64_t> count_distinct_below(Runtime& runtime, const Folding& folding,
                                          std::span<const Id> offsets, std::span<const Id> values,
                                          Id value_count) {
    auto part_at = filled(runtime, values.size(), kNone);
    auto value_at = filled(runtime, values.size(), kNone);
    auto last_holder = filled(runtime, value_count, kNone);
    sweep(runtime, 0, folding.part_of.size(), [&](Id node) {
        const Id part = folding.part_of[node];
        for (Id place = offsets[node]; part != kNone && place < offsets[node + 1]; ++place) {
            runtime.tick();
            const Id value = values[place];
            if (value != kNone && std::exchange(last_holder[value], part) != part) {
                part_at[place] = part;
                value_at[place] = value;
            }
        }
    });
    Groups places = group_by(runtime, value_at, value_count);
    sweep(runtime, 0, places.members.size(),
          [&](Id i) { places.members[i] = part_at[places.members[i]]; });
    const Adjacency holders{std::move(places.offsets), std::move(places.members)};

    auto counts = zeroed<std::int64_t>(runtime, folding.size());
    Vector<Id> widespread(&runtime);
    sweep(runtime, 0, value_count, [&](Id value) {
        const std::span<const Id> parts = holders.of(value);
        if (parts.size() == 1) {
            ++counts[parts.front()];
        } else if (parts.size() > 1) {
            widespread.push_back(value);
        }
    });
    total_parts(runtime, folding, counts);
    add_above_holders(
        runtime, folding, filled<std::int64_t>(runtime, widespread.size(), 1),
        [&](Id i) { return holders.of(widespread[i]); }, counts);
    return counts;
}

}  // namespace hierarchy::core
