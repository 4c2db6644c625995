#include "rollup/subtree_plan.h"

#include "sql/syntax.h"

namespace hierarchy::rollup {
namespace {

// In a select list, the parser takes DESC for the column's name.
void refuse_directions(const char* groups) {
    for (const auto item : sql::split_at_commas(sql::scan(groups))) {
        if (item.size() > 1 && item.back().is_any({"asc", "desc"}) &&
            !item[item.size() - 2].is_any({"as"}) && !item[item.size() - 2].is('.')) {
            pg::refuse_argument("argument \"group_by\" takes no ASC or DESC",
                                "Order the rows in the calling query.");
        }
    }
}

}  // namespace

RowTypes SubtreePlan::added_rows_of(const pg::Call& call) {
    RowTypes types = 0;
    constexpr std::array<pg::Name, 4> kFlags{"with_subtotal", "with_balance", "with_not_matched",
                                             "with_total"};
    for (const RowType type : {kSubtotal, kBalance, kNotMatched, kTotal}) {
        if (call.arguments.flag(kFlags[type - kSubtotal]).value_or(false)) {
            types |= bit_of(type);
        }
    }
    return types;
}

SubtreePlan::SubtreePlan(const pg::Call& call)
    : measure::MeasurePlan(call), added_rows(added_rows_of(call)) {
    const char* facts = call.arguments.text("join_source");
    const char* condition = call.arguments.text("join_on");
    if ((facts == nullptr) != (condition == nullptr)) {
        pg::refuse_argument(facts == nullptr ? "join_on needs join_source"
                                             : "join_source needs join_on");
    }
    if (facts != nullptr) {
        list_joined(call, open_source(call, "join_source", facts), condition);
    } else if ((added_rows & bit_of(kNotMatched)) != 0) {
        pg::refuse_argument("with_not_matched needs join_source and join_on");
    } else {
        for (const sql::Column& group : list_with_groups(call, node_)) {
            plain.group_columns.add(reads_.add(group.expression));
        }
        for (measure::Measure& measure : measures) {
            measure.read_from(reads_, input::relative_rank(node_));
        }
        plain.measures = measures;
    }
    prepare(call, condition_of(call, "node_where"), nullptr);
}

Array<sql::Column> SubtreePlan::list_with_groups(const pg::Call& call, sql::Source& scope) {
    rows::Offers offers;
    offers.add("hierarchy_aggregate_type", kTypeColumn, INT2OID);
    first_measure = kFirstGroupColumn;
    const char* text = call.arguments.text("group_by");
    Array<sql::Column> groups;
    if (text != nullptr) {
        groups = scope.select_list("group_by", text);
        refuse_directions(text);
    }
    for (sql::Column& group : groups) {
        // An untyped literal would have no equality.
        if (group.expression.type == TEXTOID && scope.column_of(group.expression) == nullptr) {
            group.expression.sql = psprintf("%s::pg_catalog.text", group.expression.sql);
        }
        const sql::Expression& value = group.expression;
        if (!OidIsValid(
                group_types.add(rows::KeyType::of(value.type, value.collation, "group_by")).less)) {
            ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("group \"%s\" is of type %s, which has no order", group.name,
                           format_type_be(value.type)),
                    errhint("Cast it to a type that has one, such as text."));
        }
        // Nothing says that the fields of an anonymous row can be hashed.
        if (value.type == RECORDOID || value.type == RECORDARRAYOID) {
            group_types.back().hash = InvalidOid;
        }
        const bool is_unnamed = same_text(group.name, "?column?");
        if (!is_unnamed) {
            check_name("group", group.name, offers);
        }
        offers.add(group.name, first_measure++, value.type_only());
    }
    if (text != nullptr) {
        group_types.add(rows::KeyType::of(BOOLOID, InvalidOid, "group_by"));
    }
    list(call, scope, offers);
    return groups;
}

// The columns that must be held come first, so that the others can stream past.
void SubtreePlan::list_joined(const pg::Call& call, const sql::Source& facts, const char* text) {
    sql::Source& both = open_source(
        call, "join_source",
        psprintf("%s CROSS JOIN (SELECT * FROM %s) AS fact", node_.from(), facts.from()));
    both.prefix_hint =
        "Here the hierarchy is called node and the joined source fact, as in fact.owner = node.id.";
    const sql::Expression condition = both.condition("join_on", text);
    const Array<sql::Column> groups = list_with_groups(call, both);
    for (measure::Measure& measure : measures) {
        if (!measure.can_combine()) {
            measure.read_from(held, measure::kNodeNumber);
        }
    }
    sql::SelectList joined = held;
    for (measure::Measure& measure : measures) {
        if (measure.can_combine()) {
            measure.read_from(joined, measure::kNodeNumber);
        }
    }
    for (const sql::Column& group : groups) {
        plain.group_columns.add(joined.add(group.expression));
    }
    const measure::Join::Scope scope{node_, facts, both};
    const measure::Join::Unmatched unmatched{
        !is_grouped(), (added_rows & (bit_of(kNotMatched) | bit_of(kTotal))) != 0};
    plain.measures = measures;
    plain.join = &make<measure::Join>(scope, condition, joined, unmatched, reads_);
    if (!call.is_estimate) {
        partial = partial_feed(plain, scope, condition, groups);
    }
}

}  // namespace hierarchy::rollup
