// hierarchy_refresh(): brings a materialized hierarchy up to date.
#include "named/refresh.h"

HIERARCHY_FUNCTION(hierarchy_refresh) {
    return hierarchy::pg::return_void(fcinfo, [](const hierarchy::pg::Call& call) {
        const auto found = hierarchy::named::lock_named(call, AccessShareLock);
        if (!found.has_value()) {
            hierarchy::named::refuse_missing(call);
        }
        const hierarchy::named::Named& named = *found;
        if (!named.is_materialized()) {
            ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                    errmsg("hierarchy %s is not materialized", named.main().name()),
                    errhint("It is always current, and needs no refresh."));
        }
        named.check_one_owner();
        hierarchy::named::refresh(call, named);
    });
}
