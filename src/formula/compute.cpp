// A formula is worked out only for the nodes that need it: those that are returned, and those whose
// results they read. With group_by, all formulas are worked out for one group after another, and
// the results that are to be returned are set aside after each.
#include "formula/compute.h"

#include "formula/pass.h"
#include "pg/settings.h"

namespace hierarchy::formula {
namespace {

using NodeSet = std::span<bool>;

// For each formula that is used, the nodes that need its result.
std::span<NodeSet> find_needs(pg::Memory& memory, const ComputePlan& plan, Structure& structure,
                              std::span<const bool> selected) {
    const auto needs = memory.take_array<NodeSet>(plan.formulas.size());
    for (const int i : members_of(plan.used)) {
        needs[i] = memory.take_array<bool>(selected.size());
        if (plan.lists(i)) {
            std::ranges::copy(selected, needs[i].begin());
        }
    }
    for (int i = -1; (i = bms_prev_member(plan.used, i)) >= 0;) {
        const Formula& formula = plan.formulas[i];
        for (const Role role : {Role::kParent, Role::kChild}) {
            if (formula.uses_itself(role)) {
                structure.add_relatives(role, needs[i], needs[i]);
            }
        }
        for (const Input& input : formula.inputs) {
            if (input.kind == Input::Kind::kFormula && input.index != i) {
                structure.add_relatives(input.role, needs[i], needs[input.index]);
            }
        }
    }
    return needs;
}

bool reads_facts(const Formula& formula) {
    return !formula.totals.empty() ||
           std::ranges::count(formula.aggregates, Role::kFact, &SplitAggregate::over) > 0;
}

// Null if neither the formulas nor the groups need them.
Facts* join_facts(const pg::Call& call, const ComputePlan& plan,
                  const measure::Selection& selection, std::span<const NodeSet> needs) {
    if (!plan.is_grouped() && plan.measures.empty() &&
        (plan.held == nullptr || plan.held->count() == 0)) {
        return nullptr;
    }
    Array<Id> measured(call.memory);
    std::uint64_t rows_per_group = 0;
    for (Id node = 0; node < selection.nodes->size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        bool is_measured = plan.is_grouped();
        bool is_needed = selection.is_selected[node];
        for (const int i : members_of(plan.used)) {
            is_measured = is_measured || (needs[i][node] && reads_facts(plan.formulas[i]));
            is_needed = is_needed || needs[i][node];
        }
        if (is_measured) {
            measured.add(node);
        }
        rows_per_group += is_needed ? 1 : 0;
    }
    return &make<Facts>(call, plan, *selection.nodes, measured, rows_per_group);
}

class ComputedRows final : public pg::Cursor {
public:
    ComputedRows(const pg::Call& call, const ComputePlan& plan, const measure::Selection& selection)
        : plan_(plan),
          data_{*selection.nodes, Structure(call.memory, *selection.nodes)},
          writer_(plan.columns, selection.nodes->store()),
          selected_(call.memory),
          row_(call.memory.take_array<NullableDatum>(plan.first_measure + plan.formulas.size())) {
        const auto count = std::ranges::count(selection.is_selected, true);
        pg::check_rows(count, "Narrow node_where");
        selected_.reserve(count);
        for (Id node = 0; node < data_.nodes.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            if (selection.is_selected[node]) {
                selected_.add(node);
            }
        }
        const auto needs = find_needs(call.memory, plan, data_.structure, selection.is_selected);
        data_.facts = join_facts(call, plan, selection, needs);
        group_count_ = data_.facts == nullptr ? 1 : data_.facts->group_count();

        data_.results = call.memory.take_array<std::span<NullableDatum>>(plan.formulas.size());
        for (const int i : members_of(plan.used)) {
            data_.results[i] = call.memory.take_array<NullableDatum>(data_.nodes.size());
            if (plan.lists(i)) {
                listed_.add(i);
            }
        }
        if (plan.is_grouped()) {
            set_aside_ = call.memory.take_array<NullableDatum>(selected_.size() * group_count_ *
                                                               listed_.size());
        }
        work_out(call, needs,
                 {call.arguments.integer("max_iterations"), !selection.is_part, plan.node_id,
                  plan.node_id_type});
    }

    bool next(Datum* values, bool* nulls) override {
        if (index_ == selected_.size() || group_count_ == 0) {
            return false;
        }
        const Id node = selected_[index_];
        data_.nodes.prefetch_ahead(node);
        for (int column = 0; column < plan_.first_measure; ++column) {
            row_[column] = data_.facts->group_value(group_, column);
        }
        for (std::size_t i = 0; i < listed_.size(); ++i) {
            row_[plan_.first_measure + listed_[i]] =
                plan_.is_grouped() ? set_aside(index_, group_, i) : data_.results[listed_[i]][node];
        }
        writer_.write(data_.nodes.row(node), row_.data(), values, nulls);
        if (++group_ == group_count_) {
            group_ = 0;
            ++index_;
        }
        return true;
    }

    void rewind() override { index_ = group_ = 0; }

private:
    NullableDatum& set_aside(std::size_t index, Id group, std::size_t listed) {
        return set_aside_[(index * group_count_ + group) * listed_.size() + listed];
    }

    // Each pass holds an executor, so it is open only from the first group to the last.
    void work_out(const pg::Call& call, std::span<const NodeSet> needs,
                  const Pass::Options& options) {
        const auto passes = call.memory.take_array<Pass*>(plan_.formulas.size());
        for (Id group = 0; group < group_count_; ++group) {
            CHECK_FOR_INTERRUPTS();
            if (data_.facts != nullptr) {
                data_.facts->enter(group);
            }
            for (const int i : members_of(plan_.used)) {
                if (group == 0) {
                    passes[i] = &make<Pass>(call, plan_.formulas[i], data_, needs[i], options);
                }
                passes[i]->run(group);
                if (group + 1 == group_count_) {
                    passes[i]->close();
                }
            }
            for (std::size_t index = 0; plan_.is_grouped() && index < selected_.size(); ++index) {
                CHECK_FOR_INTERRUPTS();
                for (std::size_t i = 0; i < listed_.size(); ++i) {
                    set_aside(index, group, i) = data_.results[listed_[i]][selected_[index]];
                }
            }
        }
    }

    const ComputePlan& plan_;
    FormulaData data_;
    rows::RowWriter writer_;
    Array<Id> selected_;
    Array<int> listed_;  // formulas
    Id group_count_ = 1;
    std::span<NullableDatum> set_aside_;  // with group_by: the listed results of every row
    std::span<NullableDatum> row_;
    Id index_ = 0;  // among the selected nodes
    Id group_ = 0;
};

}  // namespace

pg::Cursor& compute_rows(const pg::Call& call, const ComputePlan& plan) {
    if (call.arguments.integer("max_iterations").value_or(1) < 1) {
        pg::refuse_argument("argument \"max_iterations\" must be at least 1");
    }
    return make<ComputedRows>(call, plan, plan.read(call, plan.reach));
}

}  // namespace hierarchy::formula
