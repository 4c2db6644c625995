#include "sql/privileges.h"

#include "pg/versions.h"

extern "C" {
#include "access/sysattr.h"
#include "catalog/objectaddress.h"
}

namespace hierarchy::pg {
namespace {

// A query that names no column, as count(*) does, needs the right to any one of them.
bool may_select(Oid relation, const Bitmapset* columns, Oid role) {
    if (pg_class_aclcheck(relation, role, ACL_SELECT) == ACLCHECK_OK) {
        return true;
    }
    for (int i = -1; (i = bms_next_member(columns, i)) >= 0;) {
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

void check_privileges(const PlannedStmt& plan) {
    const List* demands = privilege_demands(plan);
    for (int i = 0; i < list_length(demands); ++i) {
        const auto* demand = static_cast<const PrivilegeDemand*>(list_nth(demands, i));
        const Oid role = OidIsValid(demand->checkAsUser) ? demand->checkAsUser : GetUserId();
        if (OidIsValid(demand->relid) && (demand->requiredPerms & ACL_SELECT) != 0 &&
            !may_select(demand->relid, demand->selectedCols, role)) {
            aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(get_rel_relkind(demand->relid)),
                           get_rel_name(demand->relid));
        }
    }
}

}  // namespace hierarchy::pg
