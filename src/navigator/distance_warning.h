// The WARNING about a distance bound that has the other direction's sign.
#pragma once

#include "core/navigate.h"
#include "pg/call.h"

namespace hierarchy::navigator {

// For ancestors or descendants. A mistake that a statement makes for many rows is reported once.
void warn_of_wrong_sign(const pg::Call& call, core::Direction direction, std::optional<int32> from,
                        std::optional<int32> to);

}  // namespace hierarchy::navigator
