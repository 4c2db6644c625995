#include "rollup/partial.h"

#include "rows/key_type.h"

extern "C" {
#include "utils/fmgroids.h"
}

namespace hierarchy::rollup {
namespace {

enum class Side : std::uint8_t { kNone, kNodes, kFacts, kBoth };

Side side_of(const measure::Join::Scope& scope, const char* sql) {
    const Bitmapset* read = scope.both.columns_read_by(sql);
    const int node_count = scope.nodes.columns().count();
    const int first = bms_next_member(read, -1);
    return first < 0                                   ? Side::kNone
           : first >= node_count                       ? Side::kFacts
           : bms_next_member(read, node_count - 1) < 0 ? Side::kNodes
                                                       : Side::kBoth;
}

bool reads_only_facts(const measure::Join::Scope& scope, const measure::Measure& measure) {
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
std::optional<measure::Measure> continuation_of(const measure::Measure& measure) {
    const Oid function = measure.call->aggfnoid;
    if (!measure.is_built_in() || !measure.can_combine() || measure.sql == nullptr) {
        return std::nullopt;
    }
    measure::Measure next{measure.name, measure.blame, measure.call, measure.result,
                          measure.functions};
    if (function == F_SUM_NUMERIC || function == F_SUM_INT8) {
        auto* sum = static_cast<Aggref*>(copyObjectImpl(measure.call));
        sum->aggfnoid = F_SUM_NUMERIC;
        sum->aggargtypes = lappend_oid(NIL, NUMERICOID);
        next = measure::measure_of(measure.name, measure.blame, sum, false);
    } else if (!OidIsValid(measure.functions.final)) {
        next.functions.transition = measure.functions.combine;
    } else {
        return std::nullopt;
    }
    next.input_count = 1;
    return next;
}

}  // namespace

std::optional<Feed> partial_feed(const Feed& plain, const measure::Join::Scope& scope,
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
    for (const measure::Measure& measure : plain.measures) {
        std::optional<measure::Measure> next = continuation_of(measure);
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

}  // namespace hierarchy::rollup
