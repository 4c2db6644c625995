// Measures of integers over each selected node's descendants and itself, each once.
//
// The input is by node, and the result by part: that of a selected node is at part_of[node]. Memory
// follows the nodes and links, never the pairs.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/graph_folding.h"

namespace hierarchy::core {

// Gives nothing if the sum of the positive values, or of the negative ones, does not fit.
std::optional<Vector<std::int64_t>> sum_below(Runtime& runtime, const Folding& folding,
                                              std::span<const std::int64_t> values);

// A value that is met twice does a maximum no harm, so this is one pass over the links.
Vector<std::int8_t> greatest_below(Runtime& runtime, const Folding& folding,
                                   std::span<const std::int8_t> values);

// Node n has the values values[offsets[n], offsets[n + 1]), each below `value_count` or kNone,
// which is not counted.
Vector<std::int64_t> count_distinct_below(Runtime& runtime, const Folding& folding,
                                          std::span<const Id> offsets, std::span<const Id> values,
                                          Id value_count);

}  // namespace hierarchy::core
