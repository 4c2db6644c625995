// hierarchy_no_cycles(): the trigger that keeps a table free of cycles.
#include "guard/checker.h"
#include "pg/call.h"

HIERARCHY_FUNCTION(hierarchy_no_cycles) {
    hierarchy::guard::check_row(fcinfo);
    return PointerGetDatum(nullptr);
}
