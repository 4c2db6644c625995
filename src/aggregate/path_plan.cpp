#include "aggregate/path_plan.h"

#include "navigator/node_navigators.h"

namespace hierarchy::aggregate {

PathPlan::PathPlan(const pg::Call& call) : Plan(call) {
    pg::Offers offers;
    navigator::offer_start(offers, node_);
    first_measure = navigator::kStartColumnCount;
    list(call, node_, offers);
    start_id = navigator::read_start_id(columns, node_, reads_);
    for (Measure& measure : measures) {
        measure.read_from(reads_, navigator::relative_rank(node_));
    }
    const auto start = condition_of(call, kStartWhere, "start_where");
    const auto selection = condition_of(call, kNodeWhere, "node_where");
    has_start = start.has_value();
    has_selection = selection.has_value();
    if (start.has_value() && has_selection) {
        is_start = reads_.add(*start);
    }
    prepare(call, has_selection ? selection : start,
            columns.wants(navigator::kStartRankColumn) ? "start_rank" : nullptr);
}

}  // namespace hierarchy::aggregate
