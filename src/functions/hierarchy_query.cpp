// hierarchy_query(): the text of a SELECT of a hierarchy, to be the source of another call.
#include "generator/query_text.h"
#include "sql/deparse.h"
#include "sql/literals.h"
#include "sql/plan_cache.h"

namespace hierarchy::generator {
namespace {

// The parts of the text that do not depend on values.
struct QueryPlan : pg::Plan {
    explicit QueryPlan(const pg::Call& call)
        : definition(open_source(call, kNames[kSource],
                                 call.arguments.required_text(kSource, kNames[kSource])),
                     Request(call.arguments).fragments),
          columns(column_definitions(definition.listed_columns())) {
        const pg::Portable portable = pg::deparse(*definition.source, expressions_of(definition));
        head = psprintf(
            "SELECT * FROM %s(%s::text%s", pg::name_beside(call.arguments.function(), "hierarchy"),
            pg::quote_string(portable.from), fragment_arguments(definition, portable.expressions));
    }

    Definition definition;
    const char* columns;
    const char* head = nullptr;
};

const char* query_text(const pg::Call& call) {
    (void)Request(call.arguments);
    const auto& plan = pg::plan_for<QueryPlan>(call);
    const char* params = "";
    if (call.params.count() > 0) {
        pg::with_portable_settings(
            [&] { params = named_argument(kNames[kParams], pg::row_literal(call.params)); });
    }
    return psprintf("%s%s%s) AS hierarchy(%s)", plan.head,
                    value_arguments(plan.definition, call.arguments), params, plan.columns);
}

}  // namespace
}  // namespace hierarchy::generator

HIERARCHY_FUNCTION(hierarchy_query) {
    return hierarchy::pg::return_text(fcinfo, hierarchy::generator::kParams,
                                      hierarchy::generator::query_text);
}
