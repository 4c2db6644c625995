// The server has no fast way from a numeric to an integer or back, so this reads and writes the
// short form in which it stores one. That form is fixed, since pg_upgrade keeps tables as they are:
// a 16-bit header, then digits to the base 10,000 without leading or trailing zeros.
#include "rollup/decimals.h"

#include "core/graph_measures.h"
#include "core/row_groups.h"

extern "C" {
#include "common/int.h"
}

namespace hierarchy::rollup {
namespace {

constexpr int kBase = 10'000;
constexpr int kDecimalsInDigit = 4;

// The header's fields. The weight is the power of the base that the first digit stands for.
constexpr uint16 kFormMask = 0xC000;
constexpr uint16 kShortForm = 0x8000;
constexpr uint16 kIsNegative = 0x2000;
constexpr int kScaleShift = 7;
constexpr uint16 kScaleMask = 0x3F;
constexpr uint16 kWeightMask = 0x7F;
constexpr int kWeightSign = 0x40;

// The scale of a NULL, which is less than any other.
constexpr int8 kNoValue = -1;

uint16 word_at(const char* data, std::size_t index) {
    uint16 word = 0;
    std::memcpy(&word, data + index * sizeof(word), sizeof(word));
    return word;
}

// The number of decimals that a value shows. Nothing is returned unless it has the short form.
std::optional<int8> scale_of(const varlena* value) {
    if (VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value)) {
        return std::nullopt;
    }
    const uint16 header = word_at(VARDATA_ANY(value), 0);
    return (header & kFormMask) == kShortForm
               ? std::optional(static_cast<int8>(header >> kScaleShift & kScaleMask))
               : std::nullopt;
}

// The value times kBase to the power of `fraction`, unless that is too large.
std::optional<int64> units_of(const varlena* value, int fraction) {
    const char* data = VARDATA_ANY(value);
    const uint16 header = word_at(data, 0);
    const int weight = ((header & kWeightMask) ^ kWeightSign) - kWeightSign;
    const std::size_t count = VARSIZE_ANY_EXHDR(value) / sizeof(uint16) - 1;
    int64 units = 0;
    for (int i = 0; i <= weight + fraction; ++i) {
        const int64 digit = static_cast<std::size_t>(i) < count ? word_at(data, i + 1) : 0;
        if (pg_mul_s64_overflow(units, kBase, &units) ||
            pg_add_s64_overflow(units, digit, &units)) {
            return std::nullopt;
        }
    }
    return (header & kIsNegative) != 0 ? -units : units;
}

Datum numeric_of(int64 units, int fraction, int scale) {
    constexpr int kMostDigits = 5;
    std::array<uint16, kMostDigits + 1> words{};
    int first = kMostDigits + 1;
    int end = first;
    for (uint64 rest = units < 0 ? 0 - static_cast<uint64>(units) : units; rest > 0;
         rest /= kBase) {
        words[--first] = rest % kBase;
        if (words[first] == 0 && end == first + 1) {
            --end;
        }
    }
    const int weight = units == 0 ? 0 : kMostDigits - first - fraction;
    words[--first] =
        kShortForm | (units < 0 ? kIsNegative : 0) | scale << kScaleShift | (weight & kWeightMask);
    const std::size_t bytes = (end - first) * sizeof(uint16);
    void* result = palloc(VARHDRSZ + bytes);
    SET_VARSIZE(result, VARHDRSZ + bytes);
    std::memcpy(VARDATA(result), &words[first], bytes);
    return PointerGetDatum(result);
}

}  // namespace

Decimals::Decimals(pg::Memory& memory, Id count)
    : units_(memory.take_array<int64>(count)), scales_(memory.take_array<int8>(count)) {
    std::ranges::fill(scales_, kNoValue);
}

// The unit is that of the value with the most decimals so far, so it may have to get finer.
bool Decimals::set_numeric(Id node, NullableDatum value) {
    if (value.isnull) {
        return true;
    }
    const auto* number = reinterpret_cast<const varlena*>(DatumGetPointer(value.value));
    const std::optional<int8> scale = scale_of(number);
    if (!scale.has_value()) {
        return false;
    }
    scales_[node] = *scale;
    for (; *scale > fraction_ * kDecimalsInDigit; ++fraction_) {
        for (int64& earlier : units_.first(node)) {
            CHECK_FOR_INTERRUPTS();
            if (pg_mul_s64_overflow(earlier, kBase, &earlier)) {
                return false;
            }
        }
    }
    const std::optional<int64> units = units_of(number, fraction_);
    units_[node] = units.value_or(0);
    return units.has_value();
}

void Decimals::set_bigint(Id node, NullableDatum value) {
    if (!value.isnull) {
        units_[node] = DatumGetInt64(value.value);
        scales_[node] = 0;
    }
}

bool Decimals::add_up(const core::Outline& outline) {
    for (Id node = outline.size(); node-- > 0;) {
        CHECK_FOR_INTERRUPTS();
        if (const Id up = outline.up(node); up != kNone) {
            scales_[up] = std::max(scales_[up], scales_[node]);
            if (pg_add_s64_overflow(units_[up], units_[node], &units_[up])) {
                return false;
            }
        }
    }
    return true;
}

bool Decimals::add_up(pg::Memory& memory, const core::Folding& folding) {
    bool fits = false;
    pg::contain([&] {
        const auto sums = core::sum_below(memory, folding, units_);
        if (!sums.has_value()) {
            return;
        }
        const core::Vector<int8> scales = core::greatest_below(memory, folding, scales_);
        core::sweep(memory, 0, folding.size(), [&](Id part) {
            units_[part] = (*sums)[part];
            scales_[part] = scales[part];
        });
        fits = true;
    });
    return fits;
}

NullableDatum Decimals::numeric(Id place) const {
    if (scales_[place] == kNoValue) {
        return rows::kNull;
    }
    return {numeric_of(units_[place], fraction_, scales_[place]), false};
}

NullableDatum Decimals::bigint(Id place) const {
    return scales_[place] == kNoValue ? rows::kNull : rows::bigint(units_[place]);
}

void Decimals::free() {
    pfree(units_.data());
    pfree(scales_.data());
}

}  // namespace hierarchy::rollup
