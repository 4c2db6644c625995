#include "sql/plan_survey.h"

#include "pg/versions.h"

extern "C" {
#include "access/sysattr.h"
#include "catalog/objectaddress.h"
#include "catalog/partition.h"
#include "catalog/pg_index.h"
#include "nodes/extensible.h"
#include "optimizer/cost.h"
#include "utils/syscache.h"
}

namespace hierarchy::sql {
namespace {

// What a probe may spend on tables that it reads whole, such as a small partition or lookup table.
constexpr Cost kSmallScan = 100;

// Whether the conditions give one value to each column of a unique index.
bool finds_one_row(Oid index, const List* conditions) {
    HeapTuple tuple = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
    if (!HeapTupleIsValid(tuple)) {
        return false;
    }
    const auto* form = reinterpret_cast<Form_pg_index>(GETSTRUCT(tuple));
    const int needed = form->indisunique && form->indimmediate ? form->indnkeyatts : -1;
    ReleaseSysCache(tuple);
    Bitmapset* fixed = nullptr;
    for (Node* condition : items_of<Node>(conditions)) {
        if (IsA(condition, OpExpr) &&
            get_mergejoin_opfamilies(castNode(OpExpr, condition)->opno) != NIL) {
            Node* column = without_relabeling(linitial(castNode(OpExpr, condition)->args));
            fixed = bms_add_member(fixed, castNode(Var, column)->varattno);
        }
    }
    return bms_num_members(fixed) == needed;
}

// The unique index that lets a plan give at most one row, or InvalidOid. For partitions it is the
// index of the whole table.
Oid unique_index_of(Plan* plan) {
    check_stack_depth();
    const auto if_unique = [](Oid index, const List* conditions) {
        if (!finds_one_row(index, conditions)) {
            return InvalidOid;
        }
        return get_rel_relispartition(index) ? llast_oid(get_partition_ancestors(index)) : index;
    };
    switch (nodeTag(plan)) {
        case T_IndexScan:
            return if_unique(castNode(IndexScan, plan)->indexid,
                             castNode(IndexScan, plan)->indexqual);
        case T_IndexOnlyScan:
            return if_unique(castNode(IndexOnlyScan, plan)->indexid,
                             castNode(IndexOnlyScan, plan)->indexqual);
        case T_SubqueryScan:
            return unique_index_of(castNode(SubqueryScan, plan)->subplan);
        case T_Result:
            return plan->lefttree == nullptr ? InvalidOid : unique_index_of(plan->lefttree);
        case T_Append:
            break;
        default:
            return InvalidOid;
    }
    // The members of a UNION ALL may be one table twice.
    Oid shared = InvalidOid;
    List* seen = NIL;
    for (Plan* partition : items_of<Plan>(castNode(Append, plan)->appendplans)) {
        if (!IsA(partition, IndexScan) && !IsA(partition, IndexOnlyScan)) {
            return InvalidOid;
        }
        const Oid own = IsA(partition, IndexScan) ? castNode(IndexScan, partition)->indexid
                                                  : castNode(IndexOnlyScan, partition)->indexid;
        const Oid whole = unique_index_of(partition);
        if (list_member_oid(seen, own) || (seen != NIL && whole != shared)) {
            return InvalidOid;
        }
        seen = lappend_oid(seen, own);
        shared = whole;
    }
    return shared;
}

class Survey {
public:
    Survey(const PlannedStmt& planned, int own_count) : planned_(planned), own_count_(own_count) {}

    void visit(Plan* plan) {
        if (plan == nullptr) {
            return;
        }
        check_stack_depth();
        note_constants(plan);
        note_row_cost(plan);
        note(plan);
        visit(plan->lefttree);
        visit(plan->righttree);
    }

    void visit_all(const List* plans) {
        for (Plan* plan : items_of<Plan>(plans)) {
            visit(plan);
        }
    }

    // A subplan runs once, or for each row, however the rows are found. So what it reads does not
    // count against a probe.
    Access result() {
        Plan* top = planned_.planTree;
        visit(top);
        Access access{.rows = top->plan_rows,
                      .cost = top->total_cost,
                      .startup_cost = top->startup_cost,
                      .is_sorted = is_sorted_,
                      .is_unique = OidIsValid(unique_index_of(top)),
                      .row_cost = row_cost_};
        const Survey main = *this;
        visit_all(planned_.subplans);

        // An index is driven by an extra parameter itself, by a subquery that returns it, or by a
        // join to its elements.
        const bool is_driven = main.has_probe_ || (main.has_join_probe_ && passes_extra_);
        access.is_foreign = is_foreign_;
        access.is_probe = is_driven && main.scan_cost_ <= kSmallScan;
        access.is_indexed_join = has_join_probe_ && scan_cost_ <= kSmallScan;
        return access;
    }

private:
    // The results of subqueries such as a policy's, which are the same for any extra parameters.
    void note_constants(const Plan* plan) {
        for (const auto* subquery : items_of<SubPlan>(plan->initPlan)) {
            const auto* own =
                static_cast<Plan*>(list_nth(planned_.subplans, subquery->plan_id - 1));
            if (subquery->subLinkType == EXPR_SUBLINK && own != nullptr &&
                !has_parameter(own->targetlist, PARAM_EXTERN)) {
                constants_ = bms_add_member(constants_, linitial_int(subquery->setParam));
            }
        }
    }

    void note_row_cost(const Plan* plan) {
        QualCost cost{};
        cost_qual_eval(&cost, list_concat_copy(plan->qual, plan->targetlist), nullptr);
        row_cost_ = std::max(row_cost_, cost.per_tuple);
    }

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
            if (!IsA(node, Param) || castNode(Param, node)->paramkind != kind) {
                return false;
            }
            const int number = castNode(Param, node)->paramid;
            return kind == PARAM_EXTERN ? number > own_count_ : !bms_is_member(number, constants_);
        });
    }

    const PlannedStmt& planned_;
    int own_count_;
    Bitmapset* constants_ = nullptr;
    Cost row_cost_ = 0;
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
    return Survey(planned, own_count).result();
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
