// The generator's rules in their plainest form: unfold everything by recursion, then judge it.
#pragma once

#include <optional>
#include <vector>

#include "source.h"

namespace hierarchy::core::test {

struct NaiveNode {
    Id row;
    Id tree_size;
    Id parent_rank;
    Id level;
    int flags;
    std::uint32_t from;
    std::uint32_t until;

    bool operator==(const NaiveNode&) const = default;
};

struct NaiveResult {
    std::vector<NaiveNode> nodes;  // even if they are refused
    std::vector<Id> orphans;       // in sibling order
    std::optional<Refusal::Cause> refusal;
};

NaiveResult generate_naively(const Source& source, const Options& options);

std::vector<NaiveNode> to_naive(const Hierarchy& hierarchy);

}  // namespace hierarchy::core::test
