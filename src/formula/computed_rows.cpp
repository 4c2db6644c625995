#include "formula/computed_rows.h"

#include "formula/evaluation.h"
#include "pg/settings.h"

namespace hierarchy::formula {
namespace {

using NodeSet = std::span<bool>;

// Adds to `read` the nodes that play a role for those in `readers`. If the two are the same set, it
// gains all of their ancestors or descendants, as the loop runs in the direction that the set
// grows.
void add_relatives(const Family& family, Role role, NodeSet readers, NodeSet read) {
    for (Id step = 0; step < family.size(); ++step) {
        CHECK_FOR_INTERRUPTS();
        const Id node = role == Role::kParent ? family.size() - 1 - step : step;
        const Id other = role == Role::kNode ? node : family.parent(node);
        if (other != kNone && readers[role == Role::kChild ? other : node]) {
            read[role == Role::kChild ? node : other] = true;
        }
    }
}

// For each formula that is used, the nodes that need its result.
std::span<NodeSet> find_needs(pg::Memory& memory, const ComputePlan& plan, const Family& family,
                              std::span<const bool> selected) {
    const auto needs = memory.take_array<NodeSet>(plan.formulas.size());
    for (int i = -1; (i = bms_next_member(plan.used, i)) >= 0;) {
        needs[i] = memory.take_array<bool>(family.size());
        if (plan.columns.wants(i)) {
            std::ranges::copy(selected, needs[i].begin());
        }
    }
    for (int i = -1; (i = bms_prev_member(plan.used, i)) >= 0;) {
        const Formula& formula = plan.formulas[i];
        for (const Role role : {Role::kParent, Role::kChild}) {
            if (formula.uses_itself(role)) {
                add_relatives(family, role, needs[i], needs[i]);
            }
        }
        for (const Input& input : formula.inputs) {
            if (input.kind == Input::Kind::kFormula && input.index != i) {
                add_relatives(family, input.role, needs[i], needs[input.index]);
            }
        }
    }
    return needs;
}

class ComputedRows final : public pg::Cursor {
public:
    ComputedRows(const pg::Call& call, const ComputePlan& plan,
                 const aggregate::Selection& selection)
        : nodes_(*selection.nodes),
          writer_(plan.columns, nodes_.store()),
          selected_(selection.is_selected),
          results_(call.memory.take_array<std::span<NullableDatum>>(plan.formulas.size())),
          row_(call.memory.take_array<NullableDatum>(plan.formulas.size())) {
        pg::check_rows(std::ranges::count(selected_, true), "Narrow node_where");
        Family family(call.memory, nodes_.outline());
        const auto needs = find_needs(call.memory, plan, family, selected_);
        for (int i = -1; (i = bms_next_member(plan.used, i)) >= 0;) {
            evaluate(call, plan.formulas[i],
                     {nodes_, family, plan.stored_columns, results_, !selection.is_part}, needs[i]);
            if (plan.columns.wants(i)) {
                listed_.add(i);
            }
        }
    }

    bool next(Datum* values, bool* nulls) override {
        for (; node_ < selected_.size() && !selected_[node_]; ++node_) {
            CHECK_FOR_INTERRUPTS();
        }
        if (node_ == selected_.size()) {
            return false;
        }
        nodes_.prefetch_ahead(node_);
        for (const int formula : listed_) {
            row_[formula] = results_[formula][node_];
        }
        writer_.write(nodes_.outline()[node_++].row, row_.data(), values, nulls);
        return true;
    }

    void rewind() override { node_ = 0; }

private:
    const navigator::Nodes& nodes_;
    pg::RowWriter writer_;
    std::span<const bool> selected_;
    std::span<std::span<NullableDatum>> results_;
    std::span<NullableDatum> row_;
    pg::Array<int> listed_;
    Id node_ = 0;
};

}  // namespace

pg::Cursor& compute_rows(const pg::Call& call, const ComputePlan& plan) {
    return pg::make<ComputedRows>(call, plan, plan.read(call, plan.reach));
}

}  // namespace hierarchy::formula
