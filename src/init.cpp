// What happens when the library is loaded.
#include "measure/join.h"
#include "pg/settings.h"
#include "planner/preparation.h"
#include "planner/scan.h"
#include "sql/owner.h"
#include "sql/plan_cache.h"

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init();
void _PG_init() {
    hierarchy::pg::define_settings();
    hierarchy::sql::watch_catalogs();
    hierarchy::planner::install_scan();
    hierarchy::planner::install_statistics();
    hierarchy::planner::install_value_lifting();
    hierarchy::planner::install_row_source_locks();
    hierarchy::planner::install_query_start();
    hierarchy::planner::install_query_runs();
    hierarchy::sql::install_owner_watch();
    hierarchy::measure::install_node_statistics();
}
}

// For the test that compares pg/signatures.h with pg_proc, and not a part of the extension: the
// arguments that are declared for a function, as "name kind, ...".
HIERARCHY_FUNCTION(hierarchy_declared_arguments) {
    FmgrInfo function;
    fmgr_info(PG_GETARG_OID(0), &function);
    const auto* found = hierarchy::pg::Registration::find(function.fn_addr);
    StringInfo text = makeStringInfo();
    for (const auto& argument : found != nullptr ? found->signature : hierarchy::pg::Signature()) {
        appendStringInfo(text, "%s %d,", argument.name.data(), static_cast<int>(argument.kind));
    }
    PG_RETURN_TEXT_P(cstring_to_text(text->data));
}
