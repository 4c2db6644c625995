// hierarchy_no_cycles() and hierarchy_max_depth(): the triggers that guard a table. The guard's
// plan finds in the trigger's definition which of the two it is.
#include "guard/checker.h"
#include "pg/call.h"

HIERARCHY_FUNCTION(hierarchy_no_cycles) {
    hierarchy::guard::check_row(fcinfo);
    return PointerGetDatum(nullptr);
}

HIERARCHY_FUNCTION(hierarchy_max_depth) {
    hierarchy::guard::check_row(fcinfo);
    return PointerGetDatum(nullptr);
}
