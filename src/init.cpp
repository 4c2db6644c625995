// What happens when the library is loaded.
#include "aggregate/join.h"
#include "named/owner.h"
#include "pg/settings.h"
#include "planner/parallel.h"
#include "planner/row_sources.h"
#include "planner/scan.h"
#include "sql/plan_cache.h"

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init();
void _PG_init() {
    hierarchy::pg::define_settings();
    hierarchy::pg::watch_catalogs();
    hierarchy::planner::install_scan();
    hierarchy::planner::install_row_source_locks();
    hierarchy::planner::install_source_opening();
    hierarchy::planner::install_serial_plans();
    hierarchy::named::install_owner_watch();
    hierarchy::aggregate::install_node_statistics();
}
}
