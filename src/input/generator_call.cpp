#include "input/generator_call.h"

#include "pg/blame.h"

namespace hierarchy::input {

const GeneratorCall* GeneratorCall::find(sql::CallPlan& owner, const pg::Call& call,
                                         const sql::Source& source,
                                         const sql::SelectList& columns) {
    if (call.is_estimate || source.is_volatile()) {
        return nullptr;
    }
    std::optional<InnerCall> inner = InnerCall::find(source, columns, pg::signature::kGenerator);
    if (!inner.has_value()) {
        return nullptr;
    }
    inner->read_only(columns.count());
    const GeneratorCall* found = nullptr;
    pg::with_blame({source.blame(), nullptr}, [&] { found = &make<GeneratorCall>(call, *inner); });
    owner.adopt(found->plan());
    return found;
}

int GeneratorCall::stored_column(const Var& listed) const {
    const rows::Offer& given = offer(listed);
    if (plan_->columns.casts(listed.varattno - 1)) {
        return -1;
    }
    if (given.computed == links::kNodeIdColumn) {
        return plan_->node_id;
    }
    return given.computed == links::kParentIdColumn ? plan_->parent_id
                                                    : plan_->columns.stored(listed.varattno - 1);
}

}  // namespace hierarchy::input
