// Works out one formula for all the nodes that need it.
#pragma once

#include "formula/evaluation.h"

namespace hierarchy::formula {

class Pass {
public:
    struct Options {
        std::optional<int32> max_iterations;

        // How messages can name a node: by its rank, and by its column node_id, unless that is -1.
        bool has_true_ranks;
        int node_id;
        Oid node_id_type;
    };

    // Raises if the formula uses itself on a cycle and may not iterate.
    Pass(const pg::Call& call, const Formula& formula, FormulaData& data,
         std::span<const bool> needed, const Options& options);

    // Fills in the results for one group. Those of the earlier formulas must be there.
    void run(Id group);

    // To be called at the end, unless there was an error.
    void close();

private:
    [[nodiscard]] Id cycle_of(Id node) const {
        return order_.cycle.empty() ? kNone : order_.cycle[node];
    }
    [[nodiscard]] const char* show_node(Id node) const;
    [[noreturn]] void refuse_cycle(Id node) const;
    void prepare_iterating();
    void settle(std::span<const Id> cycle);
    bool renew(Id node);
    NullableDatum keep(NullableDatum value);

    pg::Memory& memory_;
    const Formula& formula_;
    const input::Nodes& nodes_;
    Options options_;
    WorkOrder order_;
    std::span<NullableDatum> results_;
    Evaluator evaluator_;
    pg::Arena arena_;
    int16 length_ = 0;
    bool is_by_value_ = false;
    Id node_ = kNone;  // the one that is being worked out

    // Only for a formula that iterates.
    FmgrInfo* equal_ = nullptr;
    MemoryContext unsettled_ = nullptr;
    MemoryContext comparing_ = nullptr;
};

}  // namespace hierarchy::formula
