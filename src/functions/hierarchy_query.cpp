// hierarchy_query(): the text of a SELECT of a hierarchy, to be the source of another call.
#include "generator/query_text.h"
#include "sql/deparse.h"
#include "sql/plan_cache.h"

namespace hierarchy::functions::for_query {
namespace {

// The parts of the text that do not depend on values.
struct QueryPlan : sql::CallPlan {
    explicit QueryPlan(const pg::Call& call)
        : definition(open_source(call), links::Request(call.arguments).fragments),
          columns(generator::column_definitions(definition.listed_columns())) {
        const sql::Portable portable =
            sql::deparse(*definition.source, generator::expressions_of(definition));
        head = psprintf("SELECT * FROM %s(%s::text%s",
                        sql::name_beside(call.arguments.function(), "hierarchy"),
                        sql::quote_string(portable.from),
                        generator::fragment_arguments(definition, portable.expressions));
    }

    links::Definition definition;
    const char* columns;
    const char* head = nullptr;
};

const char* query_text(const pg::Call& call) {
    (void)links::Request(call.arguments);
    const auto& plan = sql::plan_for<QueryPlan>(call);
    return psprintf("%s%s%s) AS hierarchy(%s)", plan.head,
                    generator::value_arguments(plan.definition, call.arguments),
                    generator::params_argument(call.params), plan.columns);
}

}  // namespace

HIERARCHY_SCALAR_FUNCTION(hierarchy_query, kGenerator, query_text)

}  // namespace hierarchy::functions::for_query
