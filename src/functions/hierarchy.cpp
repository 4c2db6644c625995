// hierarchy(): generates the hierarchy of a parent-child source.
#include "generator/generation.h"
#include "generator/result.h"
#include "sql/columns.h"

namespace hierarchy::generator {
namespace {

pg::Cursor& open(const pg::Call& call) {
    const Request request(call.arguments);
    if (call.arguments.type(kSource) == TEXTOID && pg::Source::is_shapeless(call, kSource)) {
        return pg::no_rows();
    }
    const Plan& plan = pg::plan_for<Plan>(call);
    return rows_of(call, plan, generate(call, *plan.reading, request));
}

// A start condition on the parent key is taken to pick the roots, and any other to pick subtrees.
double estimate(const pg::Call& call) {
    constexpr double kSubtreeRows = 100;
    constexpr double kChildren = 10;
    const Plan& plan = pg::plan_for<Plan>(call);
    const Reading& reading = *plan.reading;
    const auto depth = call.arguments.integer(kDepth);
    if (plan.starts_at_top && !depth.has_value()) {
        return reading.source_rows();
    }
    const double below = plan.starts_at_top ? reading.source_rows() : kSubtreeRows;
    return std::min(reading.source_rows(),
                    reading.start_rows() *
                        (depth.has_value() ? std::min(below, std::pow(kChildren, *depth)) : below));
}

pg::Array<pg::Column> columns(const pg::Call& call) {
    return pg::as_columns(pg::plan_for<Plan>(call).definition.listed_columns());
}

}  // namespace
}  // namespace hierarchy::generator

HIERARCHY_SET_FUNCTION(hierarchy_generate, hierarchy::generator::kParams,
                       hierarchy::generator::open, hierarchy::generator::estimate,
                       hierarchy::generator::columns, hierarchy::pg::kRankName)
