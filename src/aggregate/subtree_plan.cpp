#include "aggregate/subtree_plan.h"

namespace hierarchy::aggregate {

pg::Array<RowType> SubtreePlan::added_rows_of(const pg::Call& call) {
    pg::Array<RowType> types;
    for (const RowType type : {kSubtotal, kBalance, kNotMatched, kTotal}) {
        if (call.arguments.flag(kWithSubtotal + (type - kSubtotal)).value_or(false)) {
            types.add(type);
        }
    }
    return types;
}

SubtreePlan::SubtreePlan(const pg::Call& call) : Plan(call), added_rows(added_rows_of(call)) {
    pg::Offers offers;
    offers.add("hierarchy_aggregate_type", kTypeColumn, INT2OID);
    first_measure = kTypeColumn + 1;

    const char* facts = call.arguments.text(kJoinSource);
    const char* condition = call.arguments.text(kJoinOn);
    if ((facts == nullptr) != (condition == nullptr)) {
        pg::refuse_argument(facts == nullptr ? "join_on needs join_source"
                                             : "join_source needs join_on");
    }
    if (facts != nullptr) {
        list_joined(call, offers, open_source(call, "join_source", facts), condition);
    } else if (adds(kNotMatched)) {
        pg::refuse_argument("with_not_matched needs join_source and join_on");
    } else {
        list(call, node_, offers);
        for (Measure& measure : measures) {
            measure.read_from(reads_, rank(source_));
        }
    }
    prepare(call, kNodeWhere);
}

// The columns that must be held come first, so that the others can stream past.
void SubtreePlan::list_joined(const pg::Call& call, pg::Offers& offers, const pg::Source& facts,
                              const char* text) {
    pg::Source& both = open_source(
        call, "join_source",
        psprintf("%s CROSS JOIN (SELECT * FROM %s) AS fact", node_.from(), facts.from()));
    const pg::Expression condition = both.condition("join_on", text);
    list(call, both, offers);
    for (Measure& measure : measures) {
        if (!measure.can_combine()) {
            measure.read_from(held, rank(source_));
        }
    }
    pg::SelectList joined = held;
    for (Measure& measure : measures) {
        if (measure.can_combine()) {
            measure.read_from(joined, rank(source_));
        }
    }
    join = &pg::make<Join>(Join::Scope{node_, facts, both}, condition, joined, rank(source_),
                           adds(kNotMatched) || adds(kTotal), reads_);
}

}  // namespace hierarchy::aggregate
