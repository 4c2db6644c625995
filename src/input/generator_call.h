// A source that is no more than a call of hierarchy(), with that call's plan.
#pragma once

#include "generator/generator_plan.h"
#include "input/inner_call.h"

namespace hierarchy::input {

class GeneratorCall : public InnerCall {
public:
    // Null unless the statement that selects `columns` is a bare scan of such a call. The
    // generator's sources become those of `owner`.
    static const GeneratorCall* find(sql::CallPlan& owner, const pg::Call& call,
                                     const sql::Source& source, const sql::SelectList& columns);

    GeneratorCall(const pg::Call& call, const InnerCall& inner)
        : InnerCall(inner),
          plan_(&make<generator::GeneratorPlan>(begin(call, call.memory))),
          offers_(plan_->definition.offers()) {}

    [[nodiscard]] const generator::GeneratorPlan& plan() const { return *plan_; }

    // What the generator gives for a Var of expression(), and where it is in the generator's store.
    // That is -1 for a value that is computed or cast.
    [[nodiscard]] const rows::Offer& offer(const Var& listed) const {
        return *offers_.find(name_of(listed));
    }
    [[nodiscard]] int stored_column(const Var& listed) const;

private:
    const generator::GeneratorPlan* plan_;
    rows::Offers offers_;
};

}  // namespace hierarchy::input
