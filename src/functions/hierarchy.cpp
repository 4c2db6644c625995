// hierarchy(): generates the hierarchy of a parent-child source.
#include "generator/load.h"
#include "generator/messages.h"
#include "generator/result.h"
#include "sql/columns.h"

namespace hierarchy::generator {
namespace {

class Siblings final : public core::SiblingOrder {
public:
    explicit Siblings(pg::RowOrder& order) : order_(order) {}

    void sort(std::span<const Id> offsets, std::span<Id> rows) override {
        pg::guard([&] { order_.sort_groups(offsets, rows); });
    }

private:
    pg::RowOrder& order_;
};

pg::Cursor& open(const pg::Call& call) {
    const Request request(call.arguments);
    if (call.arguments.type(kSource) == TEXTOID && pg::Source::is_shapeless(call, kSource)) {
        return pg::no_rows();
    }
    const Plan& plan = pg::plan_for<Plan>(call);
    const Reading& reading = *plan.reading;
    Periods* periods = reading.period().has_value()
                           ? &pg::make<Periods>(call.memory, *reading.period(), request)
                           : nullptr;

    Loaded loaded = load(call, reading, request, periods);
    if (loaded.lacks_roots && !plan.definition.start.has_value()) {
        warn_of_no_roots(plan.definition);
    }
    if (periods != nullptr) {
        loaded.rows.period = periods->number(*loaded.store);
    }

    pg::RowOrder order(call.memory, *loaded.store, plan.order);
    Siblings siblings(order);
    const core::Hierarchy& hierarchy = pg::make_in_core<core::Refusal>(
        [&] { return core::generate(call.memory, loaded.rows, siblings, request.options); },
        [&](const core::Refusal& refusal) {
            report_refusal(refusal, reading, loaded, request.options);
        });
    pg::report_progress("nodes ranked", hierarchy.nodes.size());
    return rows_of(call, plan, *loaded.store, hierarchy, periods);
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

}  // namespace
}  // namespace hierarchy::generator

HIERARCHY_SET_FUNCTION(hierarchy_generate, hierarchy::generator::kParams,
                       hierarchy::generator::open, hierarchy::generator::estimate,
                       hierarchy::pg::kRankName)
