#include "measure/measure_plan.h"

#include "diagnose/messages.h"
#include "measure/aggregate.h"
#include "sql/columns.h"

namespace hierarchy::measure {
namespace {

// The hierarchy columns keep their names. Any other source column is renamed if a measure has its
// name.
bool is_hierarchy_column(const sql::Source& source, const char* name) {
    const std::string_view text = name;
    return source.find(name) != nullptr &&
           (text.starts_with("hierarchy_") || text == "node_id" || text == "parent_id");
}

// An initial state such as INITCOND = 100 would count once for each node if states were merged,
// where GROUP BY counts it once.
void distrust_initial_state(const pg::Call& call, Measure& measure) {
    if (!measure.is_built_in() && measure.functions.initial_state != nullptr &&
        measure.can_combine() && Aggregate(call, measure).repeats_initial_state()) {
        measure.functions.combine = InvalidOid;
    }
}

}  // namespace

const char* narrowed(const sql::Source& source, const Bitmapset* read, const char* name) {
    Array<sql::Expression> columns;
    for (const int i : members_of(read)) {
        columns.add(source.columns()[i].expression);
    }
    return psprintf("(SELECT %s FROM %s) AS %s", sql::list_sql(columns), source.from(), name);
}

MeasurePlan::MeasurePlan(const pg::Call& call, const char* graph_hint)
    : source_(input::open_structure(*this, call, graph_hint)),
      node_(open_source(call, "source", psprintf("(SELECT * FROM %s) AS node", source_.from()))),
      takes_graphs_(graph_hint == input::kTakesGraphs) {
    node_.hidden_count = source_.hidden_count;
    node_.prefix_hint = "Here the hierarchy is called node, as in node.id.";
}

const sql::Source* MeasurePlan::links(const pg::Call& call) {
    if (!links_.has_value()) {
        const input::GraphCall* found =
            is_graph() ? input::GraphCall::find(*this, call, {source_, source_, {}}) : nullptr;
        links_ = found != nullptr ? &found->links() : nullptr;
    }
    return *links_;
}

int MeasurePlan::read_link_column(const char* name) {
    for (int i = 0; i < link_columns_.count(); ++i) {
        if (same_text(link_columns_[i], name)) {
            return i;
        }
    }
    link_columns_.add(name);
    return link_columns_.count() - 1;
}

void MeasurePlan::check_name(const char* kind, const char* name, const rows::Offers& offers) const {
    if (offers.find(name) != nullptr || is_hierarchy_column(node_, name)) {
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                errmsg("%s \"%s\" has the name of another column of the result", kind, name));
    }
}

void MeasurePlan::lock_tables_in(Node* expression) {
    pg::any_node(expression, [&](Node* node) {
        const List* entries = IsA(node, Query) ? castNode(Query, node)->rtable : NIL;
        for (const auto* entry : items_of<RangeTblEntry>(entries)) {
            if (entry->rtekind == RTE_RELATION) {
                lock_with(entry->relid);
            }
        }
        return false;
    });
}

void MeasurePlan::list(const pg::Call& call, sql::Source& scope, rows::Offers& offers,
                       std::span<const sql::Column> groups) {
    measure_list = MeasureList::read(call, scope, groups, is_graph());
    int column = first_measure;
    for (const MeasureList::Item& item : measure_list.items) {
        check_name("measure", item.name, offers);
        offers.add(item.name, column++, item.type);
        lock_tables_in(item.value);
    }
    for (const Measure& measure : measure_list.aggregates) {
        distrust_initial_state(call, measures.add(measure));
    }
    offers.add_source(node_, [](const sql::Column&) { return true; });
    columns = rows::ColumnList(call, offers, reads_);
}

std::optional<sql::Expression> MeasurePlan::condition_of(const pg::Call& call, pg::Name argument) {
    const char* text = call.arguments.text(argument);
    return text == nullptr ? std::nullopt : std::optional(node_.condition(argument.text(), text));
}

void MeasurePlan::prepare(const pg::Call& call, const std::optional<sql::Expression>& selection,
                          const char* shows_ranks) {
    has_selection_ = selection.has_value();
    sql::SelectList used = reads_;
    if (selection.has_value()) {
        used.add(*selection);
    }
    const std::array graph_names{sql::kRankName, sql::kParentRanksName};
    for (const char* name : is_graph() ? std::span<const char* const>(graph_names)
                                       : std::span<const char* const>(sql::kStructureNames)) {
        used.add(node_.find(name)->expression);
    }
    const input::InputOptions options{
        .start = selection,
        .shows_ranks = shows_ranks,
        .given = &source_,
        .narrowed = narrowed(source_, node_.columns_read_by(used.sql()), "node"),
        .link_columns = link_columns_,
        .is_order_free = is_order_free_};
    input_ = &make<input::HierarchyInput>(*this, call, node_, reads_, options);
}

Selection MeasurePlan::read(const pg::Call& call, std::optional<core::Direction> direction) const {
    input::Extract extract{};
    diagnose::for_totals(takes_graphs_, [&] {
        if (!has_selection_) {
            extract.nodes = &input_->read(call);
        } else if (direction.has_value() && input_->is_selective()) {
            // A part of a graph is ranked by itself, which may put several selected nodes in
            // another order. For distinct nodes, a part is read only where that cannot happen.
            core::Request request{*direction};
            request.distinct_nodes = is_graph();
            extract = input_->read(call, request);
        } else {
            extract = input_->read_whole(call);
        }
    });
    const auto is_selected = call.memory.take_array<bool>(extract.nodes->size());
    if (!has_selection_) {
        std::ranges::fill(is_selected, true);
        return {extract.nodes, is_selected, false};
    }
    for (const Id node : extract.starts) {
        CHECK_FOR_INTERRUPTS();
        is_selected[node] = true;
    }
    return {extract.nodes, is_selected, !extract.is_whole};
}

}  // namespace hierarchy::measure
