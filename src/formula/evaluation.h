// Works out a formula's value for one node.
#pragma once

#include "formula/facts.h"
#include "formula/structure.h"
#include "measure/projection.h"

namespace hierarchy::formula {

// What formulas read.
struct FormulaData {
    const input::Nodes& nodes;
    Structure structure;
    Facts* facts = nullptr;  // null if none are joined

    // By formula, then by node.
    std::span<std::span<NullableDatum>> results = {};
};

// A formula's expressions, with their inputs set from the data.
class Expressions {
public:
    // `rows` is for the planner.
    Expressions(const pg::Call& call, const Formula& formula, FormulaData& data, double rows);

    // Sets the inputs of a role from this node, link, row of facts or group; to NULL for kNone.
    void set(Role role, Id id);
    void set_aggregate(int index, NullableDatum result) {
        projection_->set(aggregate_columns_[index], result);
    }

    NullableDatum evaluate(int expression);
    void forget() { projection_->forget(); }
    void close() { projection_->close(); }

private:
    // Where an input is found: in one of the two arrays, by node, or else in a stored column.
    struct Origin {
        int input;
        int place;
        const NullableDatum* values = nullptr;
        const Id* counts = nullptr;
    };

    [[nodiscard]] NullableDatum read(Role role, const Origin& origin, Id id) const;

    const FormulaData& data_;
    const char* blame_;
    measure::Projection* projection_ = nullptr;
    std::array<Array<Origin>, kRoleCount> origins_;
    Array<int> aggregate_columns_;
};

class AggregateRunner;

class Evaluator {
public:
    Evaluator(const pg::Call& call, const Formula& formula, FormulaData& data, double rows);

    void enter_group(Id group) { expressions_.set(Role::kGroup, group); }

    // The results that it reads must be there. The value lasts until the next call.
    NullableDatum value_of(Id node);

    // To be called at the end, unless there was an error.
    void close();

private:
    pg::Memory& memory_;
    const core::Outline* tree_;  // null for a graph
    int value_;                  // the expression that gives it
    Expressions expressions_;
    Array<AggregateRunner*> aggregates_;
    MemoryContext node_memory_;
};

}  // namespace hierarchy::formula
