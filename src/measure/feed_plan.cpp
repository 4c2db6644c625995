#include "measure/feed_plan.h"

#include "rows/key_type.h"
#include "sql/syntax.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::measure {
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

enum class Side : std::uint8_t { kNone, kNodes, kFacts, kBoth };

Side side_of(const Join::Scope& scope, const char* sql) {
    const Bitmapset* read = scope.both.columns_read_by(sql);
    const int node_count = scope.nodes.columns().count();
    const int first = bms_next_member(read, -1);
    if (first < 0) {
        return Side::kNone;
    }
    if (first >= node_count) {
        return Side::kFacts;
    }
    return bms_next_member(read, node_count - 1) < 0 ? Side::kNodes : Side::kBoth;
}

bool reads_only_facts(const Join::Scope& scope, const Measure& measure) {
    sql::SelectList inputs;
    for (const sql::Expression& argument : measure.arguments) {
        inputs.add(argument);
    }
    if (measure.filter.has_value()) {
        inputs.add(*measure.filter);
    }
    const Side side = side_of(scope, inputs.sql());
    return side == Side::kNone || side == Side::kFacts;
}

// The measure that takes the results of `measure` as its inputs. Without a final function a result
// is a state, so it can be combined; a sum of numbers can be summed.
std::optional<Measure> continuation_of(const Measure& measure) {
    const Oid function = measure.call->aggfnoid;
    if (!measure.can_combine() || measure.sql == nullptr) {
        return std::nullopt;
    }
    Measure next{measure.name, measure.blame, measure.call, measure.result, measure.functions};
    if (function == F_SUM_NUMERIC || function == F_SUM_INT8) {
        auto* sum = static_cast<Aggref*>(copyObjectImpl(measure.call));
        sum->aggfnoid = F_SUM_NUMERIC;
        sum->aggargtypes = lappend_oid(NIL, NUMERICOID);
        next = measure_of(measure.name, measure.blame, sum, false);
    } else if (!OidIsValid(measure.functions.final)) {
        next.functions.transition = measure.functions.combine;
    } else {
        return std::nullopt;
    }
    next.input_count = 1;
    return next;
}

// Has the server aggregate the facts before they are joined, in parallel if it can. Facts that
// agree in the columns that join_on reads match the same nodes. So they can be grouped by those
// columns first, if the measures read only facts and a partial result can be taken further.
std::optional<Feed> partial_feed(const Feed& plain, const Join::Scope& scope,
                                 const sql::Expression& condition,
                                 std::span<const sql::Column> groups) {
    if (scope.both.is_volatile()) {
        return std::nullopt;
    }
    // The grouped facts' columns and their names. The join reads `joined`.
    Array<const char*> items;
    Array<const char*> names;
    sql::SelectList joined;
    const auto add_item = [&](const char* sql, sql::Expression type) {
        items.add(sql);
        type.sql = psprintf("fact.%s", names.add(psprintf("\"hierarchy %d\"", items.count())));
        return type;
    };

    // Grouping must not merge values that the condition could tell apart, as 1.0 and 1.00.
    const Bitmapset* read = scope.both.columns_read_by(condition.sql);
    for (int i = scope.nodes.columns().count() - 1; (i = bms_next_member(read, i)) >= 0;) {
        const sql::Expression& column = scope.both.columns()[i].expression;
        if (!rows::is_equal_by_bytes(column.type, column.collation)) {
            return std::nullopt;
        }
        items.add(names.add(column.sql));
    }
    Feed feed;
    for (const sql::Column& group : groups) {
        const Side side = side_of(scope, group.expression.sql);
        if (side == Side::kBoth) {
            return std::nullopt;
        }
        feed.group_columns.add(joined.add(side == Side::kFacts
                                              ? add_item(group.expression.sql, group.expression)
                                              : group.expression));
    }
    const int key_count = items.count();
    if (key_count == 0) {
        return std::nullopt;
    }

    // A node without facts is measured over one row of NULLs, as a LEFT JOIN gives it.
    const char* has_facts = add_item("true", {nullptr, BOOLOID}).sql;
    for (const Measure& measure : plain.measures) {
        std::optional<Measure> next = continuation_of(measure);
        if (!next.has_value() || !reads_only_facts(scope, measure)) {
            return std::nullopt;
        }
        sql::Expression partial = add_item(measure.sql, measure.result);
        partial.sql = psprintf(
            "CASE WHEN %s THEN %s ELSE (SELECT %s FROM (SELECT) AS one LEFT JOIN %s ON false) END",
            has_facts, partial.sql, measure.sql, plain.join->facts());
        next->arguments.add(partial);
        next->columns.add(joined.add(partial));
        feed.measures.add(*next);
    }
    const auto list = [](const Array<const char*>& texts) {
        return sql::join(texts.count(), ", ", [&](int i) { return texts[i]; });
    };
    feed.join = &plain.join->over(
        psprintf("(SELECT %s FROM %s GROUP BY %s) AS fact(%s)", list(items), plain.join->facts(),
                 sql::join(key_count, ", ", [](int i) { return psprintf("%d", i + 1); }),
                 list(names)),
        joined);
    return feed;
}

}  // namespace

FeedPlan::FeedPlan(const pg::Call& call, const char* graph_hint) : MeasurePlan(call, graph_hint) {
    const char* facts = call.arguments.text("join_source");
    const char* condition = call.arguments.text("join_on");
    if ((facts == nullptr) != (condition == nullptr)) {
        pg::refuse_argument(facts == nullptr ? "join_on needs join_source"
                                             : "join_source needs join_on");
    }
    if (facts != nullptr) {
        facts_ = &open_source(call, "join_source", facts);
        scope_ = &open_source(
            call, "join_source",
            psprintf("%s CROSS JOIN (SELECT * FROM %s) AS fact", node_.from(), facts_->from()));
        scope_->prefix_hint =
            "Here the hierarchy is called node and the joined source fact, as in fact.owner = "
            "node.id.";
        condition_ = scope_->condition("join_on", condition);
    }
}

void FeedPlan::read_groups(const pg::Call& call, sql::Source& scope, rows::Offers& offers) {
    const char* text = call.arguments.text("group_by");
    if (text == nullptr) {
        return;
    }
    groups_ = scope.select_list("group_by", text);
    refuse_directions(text);
    for (sql::Column& group : groups_) {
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
    group_types.add(rows::KeyType::of(BOOLOID, InvalidOid, "group_by"));
}

void FeedPlan::plan_feeds(const pg::Call& call, Join::Unmatched unmatched,
                          const sql::SelectList& kept) {
    const bool is_joined = facts_ != nullptr;
    const sql::Expression order = is_joined ? kNodeNumber : input::relative_rank(node_);
    sql::SelectList joined = kept;
    sql::SelectList& reads = is_joined ? joined : reads_;

    // The columns that must be held come first, so that the others can stream past.
    for (const bool can_combine : {false, true}) {
        held = &make<sql::SelectList>(joined);
        for (Measure& measure : measures) {
            if (measure.can_combine() == can_combine) {
                measure.read_from(reads, order);
            }
        }
    }
    for (const sql::Column& group : groups_) {
        plain.group_columns.add(reads.add(group.expression));
    }
    plain.measures = measures;
    if (is_joined) {
        const Join::Scope scope{node_, *facts_, *scope_, join_blame_};
        plain.join = &make<Join>(scope, condition_, joined, unmatched, reads_);
        if (!call.is_estimate && kept.count() == 0) {
            partial = partial_feed(plain, scope, condition_, groups_);
        }
    }
}

}  // namespace hierarchy::measure
