// Finds what is wrong with parent-child rows, in linear time and without unfolding them.
#pragma once

#include <cstdint>
#include <span>

#include "core/rows.h"
#include "core/runtime.h"

namespace hierarchy::core {

enum class Problem : std::uint8_t {
    kCycle,
    kMultipleParents,
    kDuplicateRow,
    kMissingParent,
    kUnreachable,
    kNullKey,
};

// `related` names rows in Findings::related:
//   kCycle            one finding for each group of keys that reach each other; a shortest path
//                     from `row` down to the row that repeats its key, both included; `count` is
//                     the number of keys in the group
//   kMultipleParents  one for each key; one row for each of its different parents. A start row
//                     that a root also reaches through its parent is such a key, with one row
//   kDuplicateRow     one for each repeated pair of key and parent key; `count` is how many
//   kMissingParent    one for each row, start rows excepted, whose parent key no row has
//   kUnreachable      one for each other row that no start row reaches
//   kNullKey          one for each row with a NULL key
struct Finding {
    Problem problem;
    Id row;
    Id count;
    Id related_begin;
    Id related_end;
};

struct Findings {
    Vector<Finding> findings;  // in the order of Problem, then by row
    Vector<Id> related;
};

// `parent_value` tells parent keys apart even where no row has them: for each row, the first row
// with an equal parent key, or kNone for NULL. Periods are not looked at.
Findings check(Runtime& runtime, const Rows& rows, std::span<const Id> parent_value);

}  // namespace hierarchy::core
