// Sees through a source that is no more than a call of one of our functions, so that the call can
// be made directly.
//
// The source may be the text of hierarchy_query(), a named hierarchy or a user's view. The planner
// flattens all of these, so it is the plan of a statement over the source that is examined.
#pragma once

#include "sql/source.h"

namespace hierarchy::input {

class InnerCall {
public:
    // Nothing unless the statement that selects `columns` is a bare scan of a call with that
    // signature, whose arguments are known well enough to plan it.
    static std::optional<InnerCall> find(const sql::Source& source, const sql::SelectList& columns,
                                         pg::Signature signature);

    // One of the statement's columns, as an expression whose Vars are the call's listed columns.
    [[nodiscard]] Expr* expression(int column) const {
        return list_nth_node(TargetEntry, scan_->scan.plan.targetlist, column)->expr;
    }

    // The name of a listed column, by its position or by such a Var.
    [[nodiscard]] const char* name_at(int position) const {
        return NameStr(TupleDescAttr(listed_, position)->attname);
    }
    [[nodiscard]] const char* name_of(const Var& listed) const {
        return name_at(listed.varattno - 1);
    }

    // Has the call compute only what the first so many of the statement's columns need.
    void read_only(int count);

    // The inner call for one call of the outer function. It allocates in `memory`.
    [[nodiscard]] pg::Call& begin(const pg::Call& call, pg::Memory& memory) const;

private:
    InnerCall(const CustomScan& scan, pg::Signature signature);

    const CustomScan* scan_;
    FuncExpr* function_;
    pg::Signature signature_;
    TupleDesc listed_;
    Bitmapset* unread_ = nullptr;
};

// The Var that an expression is, or null.
Var* bare_column(Expr* expression);

// The Vars in an expression.
Array<const Var*> columns_in(Expr* expression);

}  // namespace hierarchy::input
