#include "aggregate/aggregate_plan.h"

#include "aggregate/aggregate.h"
#include "sql/columns.h"

namespace hierarchy::aggregate {
namespace {

// These keep their names, where the source's other columns give way to a measure.
bool is_hierarchy_column(const pg::Source& source, const char* name) {
    const std::string_view text = name;
    return source.find(name) != nullptr &&
           (text.starts_with("hierarchy_") || text == "node_id" || text == "parent_id");
}

// Merging would count such a state once for each node, where GROUP BY counts it once.
void distrust_initial_state(const pg::Call& call, Measure& measure) {
    if (!measure.is_built_in() && measure.functions.initial_state != nullptr &&
        measure.can_combine() && Aggregate(call, measure).repeats_initial_state()) {
        measure.functions.combine = InvalidOid;
    }
}

}  // namespace

const char* narrowed(const pg::Source& source, const Bitmapset* read, const char* name) {
    pg::Array<pg::Expression> columns;
    for (int i = -1; (i = bms_next_member(read, i)) >= 0;) {
        columns.add(source.columns()[i].expression);
    }
    return psprintf("(SELECT %s FROM %s) AS %s", pg::list_sql(columns), source.from(), name);
}

Plan::Plan(const pg::Call& call)
    : source_(open_source(call, "source", call.arguments.required_text(kSourceArgument, "source"))),
      node_(open_source(call, "source", psprintf("(SELECT * FROM %s) AS node", source_.from()))) {
    navigator::Layout::check(source_);
}

pg::Expression Plan::rank(const pg::Source& source) {
    pg::Expression rank = source.find(pg::kRankName)->expression;
    rank.sql = psprintf("node.%s", rank.sql);
    return rank;
}

void Plan::list(const pg::Call& call, pg::Source& scope, pg::Offers& offers) {
    const auto is_listed = [&](const char* name) {
        for (int i = 0; call.result != nullptr && i < call.result->natts; ++i) {
            if (std::strcmp(NameStr(TupleDescAttr(call.result, i)->attname), name) == 0 &&
                !bms_is_member(i, call.unread)) {
                return true;
            }
        }
        return false;
    };
    const char* text = call.arguments.required_text(kMeasuresArgument, "measures");
    for (const Measure& measure : read_measures(call.params, scope, text)) {
        if (offers.find(measure.name) != nullptr || is_hierarchy_column(node_, measure.name)) {
            ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                    errmsg("measure \"%s\" has the name of another column of the result",
                           measure.name));
        }
        offers.add(measure.name, first_measure + measures.count(), measure.result);
        if (is_listed(measure.name)) {
            distrust_initial_state(call, measures.add(measure));
        }
    }
    offers.add_source(node_, [](const pg::Column&) { return true; });
    columns = pg::ColumnList(call, offers, reads_);
}

void Plan::prepare(const pg::Call& call, int node_where) {
    const char* condition = "true";
    if (const char* text = call.arguments.text(node_where)) {
        const pg::Expression selects = node_.condition("node_where", text);
        is_selected = reads_.add(selects);
        condition = selects.sql;
    }
    const Bitmapset* read =
        node_.columns_read_by(navigator::Layout(node_, reads_).selected().sql());
    const pg::Source nodes = node_.with_from(narrowed(source_, read, "node"));
    reading = &pg::make<navigator::Reader>(*this, nodes, reads_);
    selection_ = &nodes.select({}, psprintf("WHERE %s", condition));
}

}  // namespace hierarchy::aggregate
