// Works out one formula for many nodes.
#pragma once

#include "formula/formula.h"
#include "input/nodes.h"

namespace hierarchy::formula {

// What formulas read, and where their results go.
struct FormulaValues {
    const input::Nodes& nodes;

    // For each column of the source that a formula reads, its position among the nodes' columns.
    std::span<const int> stored_columns;

    // By formula, then by node.
    std::span<std::span<NullableDatum>> results;

    bool has_true_ranks;

    // Counted on first use.
    mutable std::span<const Id> sibling_ranks = {};
    mutable std::span<const Id> child_counts = {};
};

// Fills in the formula's results for the nodes that are `needed`. The results that those read must
// be there already, or be among them.
void evaluate(const pg::Call& call, const Formula& formula, const FormulaValues& values,
              std::span<const bool> needed);

}  // namespace hierarchy::formula
