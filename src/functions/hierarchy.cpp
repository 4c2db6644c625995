// hierarchy(): generates the hierarchy of a parent-child source.
#include "generator/generation.h"
#include "generator/generator_plan.h"
#include "sql/columns.h"

namespace hierarchy::functions::for_generator {
namespace {

pg::Cursor& open(const pg::Call& call) {
    const links::Request request(call.arguments);
    if (sql::Source::is_shapeless(call)) {
        return pg::no_rows();
    }
    const generator::GeneratorPlan& plan = sql::plan_for<generator::GeneratorPlan>(call);
    return generator::rows_of(call, plan, generator::generate(call, *plan.queries, request));
}

// A start condition on the parent key is taken to pick the roots, and any other to pick subtrees.
double estimate(const pg::Call& call) {
    constexpr double kSubtreeRows = 100;
    constexpr double kChildren = 10;
    const generator::GeneratorPlan& plan = sql::plan_for<generator::GeneratorPlan>(call);
    const links::SourceQueries& queries = *plan.queries;
    const auto depth = call.arguments.integer("depth");
    if (plan.starts_at_top && !depth.has_value()) {
        return queries.source_rows();
    }
    const double below = plan.starts_at_top ? queries.source_rows() : kSubtreeRows;
    return std::min(queries.source_rows(),
                    queries.start_rows() *
                        (depth.has_value() ? std::min(below, std::pow(kChildren, *depth)) : below));
}

Array<sql::Column> columns(const pg::Call& call) {
    return rows::as_columns(
        sql::plan_for<generator::GeneratorPlan>(call).definition.listed_columns());
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_generate, kGenerator, open, estimate, columns, sql::kRankName)

}  // namespace hierarchy::functions::for_generator
