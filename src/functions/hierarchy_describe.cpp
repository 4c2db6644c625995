// Declared by the 0.2.0 scripts, and not built yet.
#include "pg/call.h"

HIERARCHY_FUNCTION(hierarchy_describe) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("%s is not built yet", get_func_name(fcinfo->flinfo->fn_oid)));
}
