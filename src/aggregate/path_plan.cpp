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
        measure.read_from(reads_, rank(source_));
    }
    if (const char* text = call.arguments.text(kStartWhere)) {
        is_start = reads_.add(node_.condition("start_where", text));
    }
    prepare(call, kNodeWhere);
}

}  // namespace hierarchy::aggregate
