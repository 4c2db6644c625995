// Counts the distinct values in every subtree without building a set for any.
#pragma once

#include <span>

#include "core/outline.h"
#include "core/runtime.h"

namespace hierarchy::core {

// Node n has the values values[offsets[n], offsets[n + 1]), each below `value_count` or kNone,
// which is not counted. Takes O(values * log depth).
Vector<Id> count_distinct(Runtime& runtime, const Outline& outline, std::span<const Id> offsets,
                          std::span<const Id> values, Id value_count);

}  // namespace hierarchy::core
