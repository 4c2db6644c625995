// hierarchy_refresh() and hierarchy_describe(), which take the name of a hierarchy that must exist.
#include "named/source_object.h"
#include "named/storage.h"

namespace hierarchy::functions::for_refresh {
namespace {

stored::Named lock_existing(const pg::Call& call, stored::Use use) {
    const auto found = stored::lock_named(call, AccessShareLock, use);
    if (!found.has_value()) {
        stored::refuse_missing(call);
    }
    return *found;
}

void refresh(const pg::Call& call) {
    const stored::Named found = lock_existing(call, stored::Use::kChange);
    if (!found.is_materialized()) {
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("hierarchy %s is not materialized", found.main().name()),
                errhint("It is always current, and needs no refresh."));
    }
    found.check_one_owner();
    named::refresh(call, found);
}

const char* describe(const pg::Call& call) {
    return named::describe(call, lock_existing(call, stored::Use::kRead));
}

}  // namespace

HIERARCHY_SCALAR_FUNCTION(hierarchy_refresh, kNameOnly, refresh)
HIERARCHY_SCALAR_FUNCTION(hierarchy_describe, kNameOnly, describe)

}  // namespace hierarchy::functions::for_refresh
