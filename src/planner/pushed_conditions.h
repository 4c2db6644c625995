// Hands a call the conditions that its query puts on its rows, as node_where or start_where.
#pragma once

#include "pg/call.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace hierarchy::planner {

// `column operator value`, or `column operator ANY (value)`.
struct Comparison {
    const Var* column;
    Oid operator_id;
    Oid collation;
    Expr* value;
    bool is_any;
    Oid left_type = InvalidOid;  // that the operator takes
    Oid right_type = InvalidOid;
};

// For the planner: the relation's conditions that have the right form, and that leave few rows.
List* conditions_to_push(PlannerInfo* root, RelOptInfo* relation, const pg::Function& function);

// For the executor, which knows the call's arguments.
class PushedConditions {
public:
    // The conditions are over the columns of the call's result.
    PushedConditions(const List* conditions, PlanState* scan);

    // Gives the call those that cannot change its other rows. Returns their text, or null if there
    // are none.
    const char* push_into(pg::Call& call) const;

private:
    struct Condition {
        Comparison comparison;
        ExprState* value;
    };

    Array<Condition> conditions_;
    ExprContext* context_;
};

}  // namespace hierarchy::planner
