// The buckets of a roll-up with group_by, and the order in which their results are returned.
#pragma once

#include "rollup/inputs.h"

namespace hierarchy::rollup {

struct Grouping {
    Buckets buckets;  // each section is a group, and an outline position's row is its node

    // The selected buckets, by node and then by group.
    std::span<const Id> order;
    std::span<const Id> section_of_bucket;

    // The groups' values, and each section's row among them.
    const rows::RowStore* values;
    std::span<const Id> value_rows;
};

// Reads the inputs. Raises if the result would have too many rows.
Grouping group_inputs(const pg::Call& call, const SubtreePlan& plan, const input::Nodes& nodes,
                      std::span<const bool> is_selected, Inputs& inputs);

}  // namespace hierarchy::rollup
