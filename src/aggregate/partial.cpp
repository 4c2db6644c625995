#include "aggregate/partial.h"

#include "rows/key_type.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::aggregate {
namespace {

enum class Side : std::uint8_t { kNone, kNodes, kFacts, kBoth };

Side side_of(const Join::Scope& scope, const char* sql) {
    const Bitmapset* read = scope.both.columns_read_by(sql);
    const int node_count = scope.nodes.columns().count();
    const int first = bms_next_member(read, -1);
    return first < 0                                   ? Side::kNone
           : first >= node_count                       ? Side::kFacts
           : bms_next_member(read, node_count - 1) < 0 ? Side::kNodes
                                                       : Side::kBoth;
}

bool reads_only_facts(const Join::Scope& scope, const Measure& measure) {
    pg::SelectList inputs;
    for (const pg::Expression& argument : measure.arguments) {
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
    if (!measure.is_built_in() || !measure.can_combine() || measure.sql == nullptr) {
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

}  // namespace

std::optional<Feed> partial_feed(const Feed& plain, const Join::Scope& scope,
                                 const pg::Expression& condition,
                                 std::span<const pg::Column> groups) {
    if (scope.both.is_volatile()) {
        return std::nullopt;
    }
    // The grouped facts' columns and their names. The join reads `joined`.
    pg::Array<const char*> items;
    pg::Array<const char*> names;
    pg::SelectList joined;
    const auto add_item = [&](const char* sql, pg::Expression type) {
        items.add(sql);
        type.sql = psprintf("fact.%s", names.add(psprintf("\"hierarchy %d\"", items.count())));
        return type;
    };

    // Grouping must not merge values that the condition could tell apart, as 1.0 and 1.00.
    const Bitmapset* read = scope.both.columns_read_by(condition.sql);
    for (int i = scope.nodes.columns().count() - 1; (i = bms_next_member(read, i)) >= 0;) {
        const pg::Expression& column = scope.both.columns()[i].expression;
        if (!pg::is_equal_by_bytes(column.type, column.collation)) {
            return std::nullopt;
        }
        items.add(names.add(column.sql));
    }
    Feed feed;
    for (const pg::Column& group : groups) {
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
        pg::Expression partial = add_item(measure.sql, measure.result);
        partial.sql = psprintf(
            "CASE WHEN %s THEN %s ELSE (SELECT %s FROM (SELECT) AS one LEFT JOIN %s ON false) END",
            has_facts, partial.sql, measure.sql, plain.join->facts());
        next->arguments.add(partial);
        next->columns.add(joined.add(partial));
        feed.measures.add(*next);
    }
    const auto list = [](const pg::Array<const char*>& texts) {
        return pg::join(texts.count(), ", ", [&](int i) { return texts[i]; });
    };
    feed.join = &plain.join->over(
        psprintf("(SELECT %s FROM %s GROUP BY %s) AS fact(%s)", list(items), plain.join->facts(),
                 pg::join(key_count, ", ", [](int i) { return psprintf("%d", i + 1); }),
                 list(names)),
        joined);
    return feed;
}

}  // namespace hierarchy::aggregate
