#include "sql/plan_survey.h"

#include "pg/versions.h"

extern "C" {
#include "access/sysattr.h"
#include "catalog/objectaddress.h"
#include "nodes/extensible.h"
}

namespace hierarchy::sql {
namespace {

// What a probe may spend on tables that it reads whole, such as a small partition or lookup table.
constexpr Cost kSmallScan = 100;

class Survey {
public:
    explicit Survey(int own_count) : own_count_(own_count) {}

    void visit(Plan* plan) {
        if (plan == nullptr) {
            return;
        }
        check_stack_depth();
        note(plan);
        visit(plan->lefttree);
        visit(plan->righttree);
    }

    void visit_all(const List* plans) {
        for (Plan* plan : items_of<Plan>(plans)) {
            visit(plan);
        }
    }

    [[nodiscard]] Access result(const Plan& top) const {
        // An index is driven by an extra parameter itself, by a subquery that returns it, or by a
        // join to its elements.
        const bool is_driven = has_probe_ || (has_join_probe_ && passes_extra_);
        return {top.plan_rows,
                top.total_cost,
                is_foreign_,
                is_sorted_,
                is_driven && scan_cost_ <= kSmallScan,
                has_join_probe_ && scan_cost_ <= kSmallScan};
    }

private:
    void note(Plan* plan) {
        switch (nodeTag(plan)) {
            case T_IndexScan:
                return note_condition(plan, castNode(IndexScan, plan)->indexqual);
            case T_IndexOnlyScan:
                return note_condition(plan, castNode(IndexOnlyScan, plan)->indexqual);
            case T_BitmapIndexScan:
                return note_condition(plan, castNode(BitmapIndexScan, plan)->indexqual);
            case T_ForeignScan:
                is_foreign_ = true;
                return note_condition(plan, castNode(ForeignScan, plan)->fdw_exprs);
            case T_Result:
            case T_ProjectSet:
                passes_extra_ = passes_extra_ || has_parameter(plan->targetlist, PARAM_EXTERN);
                return;
            case T_FunctionScan:
            case T_CustomScan:
            case T_CteScan:
            case T_SampleScan:
                scan_cost_ = std::numeric_limits<Cost>::infinity();
                return;
            case T_SeqScan:
            case T_ValuesScan:
                scan_cost_ += plan->total_cost;
                return;
            case T_Sort:
            case T_IncrementalSort:
                is_sorted_ = true;
                return;
            case T_SubqueryScan:
                return visit(castNode(SubqueryScan, plan)->subplan);
            case T_Append:
                return visit_all(castNode(Append, plan)->appendplans);
            case T_MergeAppend:
                return visit_all(castNode(MergeAppend, plan)->mergeplans);
            case T_BitmapAnd:
                return visit_all(castNode(BitmapAnd, plan)->bitmapplans);
            case T_BitmapOr:
                return visit_all(castNode(BitmapOr, plan)->bitmapplans);
            default:
                return;
        }
    }

    void note_condition(const Plan* plan, List* condition) {
        if (has_parameter(condition, PARAM_EXTERN)) {
            has_probe_ = true;
        } else if (has_parameter(condition, PARAM_EXEC)) {
            has_join_probe_ = true;
        } else {
            scan_cost_ += plan->total_cost;
        }
    }

    [[nodiscard]] bool has_parameter(List* expressions, ParamKind kind) const {
        return pg::any_node(as_node(expressions), [&](Node* node) {
            return IsA(node, Param) && castNode(Param, node)->paramkind == kind &&
                   (kind != PARAM_EXTERN || castNode(Param, node)->paramid > own_count_);
        });
    }

    int own_count_;
    bool has_probe_ = false;
    bool has_join_probe_ = false;
    bool passes_extra_ = false;
    bool is_foreign_ = false;
    bool is_sorted_ = false;
    Cost scan_cost_ = 0;
};

// A query that names no column, as count(*) does, needs the right to any one of them.
bool may_select(Oid relation, const Bitmapset* columns, Oid role) {
    if (pg_class_aclcheck(relation, role, ACL_SELECT) == ACLCHECK_OK) {
        return true;
    }
    for (const int i : members_of(columns)) {
        const AttrNumber column = i + FirstLowInvalidHeapAttributeNumber;
        const AclResult result =
            column == InvalidAttrNumber
                ? pg_attribute_aclcheck_all(relation, role, ACL_SELECT, ACLMASK_ALL)
                : pg_attribute_aclcheck(relation, column, role, ACL_SELECT);
        if (result != ACLCHECK_OK) {
            return false;
        }
    }
    return pg_attribute_aclcheck_all(relation, role, ACL_SELECT, ACLMASK_ANY) == ACLCHECK_OK;
}

}  // namespace

Access access_of(const PlannedStmt& planned, int own_count) {
    Survey survey(own_count);
    survey.visit(planned.planTree);
    survey.visit_all(planned.subplans);
    return survey.result(*planned.planTree);
}

void check_privileges(const PlannedStmt& plan) {
    for (const auto* demand : items_of<pg::PrivilegeDemand>(pg::privilege_demands(plan))) {
        const Oid role = OidIsValid(demand->checkAsUser) ? demand->checkAsUser : GetUserId();
        if (OidIsValid(demand->relid) && (demand->requiredPerms & ACL_SELECT) != 0 &&
            !may_select(demand->relid, demand->selectedCols, role)) {
            aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(get_rel_relkind(demand->relid)),
                           get_rel_name(demand->relid));
        }
    }
}

bool is_only_locked(const RangeTblEntry& entry) {
    return !entry.inFromCl && entry.eref != nullptr && entry.eref->colnames == NIL &&
           same_text(entry.eref->aliasname, kOnlyLockedAlias);
}

const CustomScan* as_our_scan(const Plan* plan) {
    const auto* scan = reinterpret_cast<const CustomScan*>(plan);
    return IsA(plan, CustomScan) && same_text(scan->methods->CustomName, kScanName) ? scan
                                                                                    : nullptr;
}

}  // namespace hierarchy::sql
