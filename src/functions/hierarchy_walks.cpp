// Declared by the 0.2.0 scripts, and not built yet.
#include "pg/call.h"

HIERARCHY_FUNCTION(hierarchy_walk_down) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("%s is not built yet", get_func_name(fcinfo->flinfo->fn_oid)));
}

HIERARCHY_FUNCTION(hierarchy_walk_up) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("%s is not built yet", get_func_name(fcinfo->flinfo->fn_oid)));
}

HIERARCHY_FUNCTION(hierarchy_contains) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("%s is not built yet", get_func_name(fcinfo->flinfo->fn_oid)));
}
