// Throws the generator's refusals.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/generate.h"

namespace hierarchy::core {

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

}  // namespace hierarchy::core
