// Sees through a source that is no more than a call of hierarchy(), so that the call can be made
// directly.
//
// The source may be the text of hierarchy_query(), a named hierarchy or a user's view. The planner
// flattens all of these, so it is the plan of a statement over the source that is examined.
#pragma once

#include "generator/generator_plan.h"

namespace hierarchy::input {

class GeneratorCall {
public:
    // Null unless the statement that selects `columns` is a bare scan of such a call. The
    // generator's sources become those of `owner`.
    static const GeneratorCall* find(sql::CallPlan& owner, const pg::Call& call,
                                     const sql::Source& source, const sql::SelectList& columns);

    GeneratorCall(sql::CallPlan& owner, const pg::Call& call, const CustomScan& scan,
                  int read_count);

    [[nodiscard]] const generator::GeneratorPlan& plan() const { return *plan_; }

    // One of the statement's columns, as an expression whose Vars are the call's listed columns.
    [[nodiscard]] Expr* expression(int column) const {
        return list_nth_node(TargetEntry, scan_->scan.plan.targetlist, column)->expr;
    }

    // What the generator gives for such a Var, and where it is in the generator's store. That is -1
    // for a value that is computed or cast.
    [[nodiscard]] const rows::Offer& offer(const Var& listed) const;
    [[nodiscard]] int stored_column(const Var& listed) const;

    // The generator's call for one call of the outer function. It allocates in `memory`.
    [[nodiscard]] const pg::Call& begin(const pg::Call& call, pg::Memory& memory) const;

private:
    const CustomScan* scan_;
    FuncExpr* function_;
    TupleDesc listed_;
    Bitmapset* unread_ = nullptr;
    const generator::GeneratorPlan* plan_ = nullptr;
    rows::Offers offers_;
};

// The Var that an expression is, or null.
Var* bare_column(Expr* expression);

// The Vars in an expression.
Array<const Var*> columns_in(Expr* expression);

}  // namespace hierarchy::input
