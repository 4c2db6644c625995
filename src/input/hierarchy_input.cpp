#include "input/hierarchy_input.h"

#include "sql/columns.h"
#include "stored/stored_call.h"

namespace hierarchy::input {
namespace {

bool picks_whole_trees(const sql::Source& source, const sql::Expression& start,
                       std::span<const sql::Column> inputs) {
    if (inputs.size() != 1) {
        return false;
    }
    const auto tree_of = [&](const char* sql) {
        return linitial_node(TargetEntry, source.analyze(sql)->targetList)->expr;
    };
    const auto is = [&](std::string_view column, const char* test) {
        return column == inputs[0].name &&
               equal(tree_of(start.sql), tree_of(psprintf("%s %s", column.data(), test)));
    };
    return same_text(inputs[0].name, sql::kLevelName) || is(sql::kParentRankName, "= 0") ||
           is(sql::kRankName, "= 1") || is("parent_id", "IS NULL");
}

// A materialized hierarchy has an index on node_id, but none on the source column that node_id is a
// copy of. So a start condition on that column is run on node_id instead.
sql::Source by_node_id(const pg::Call& call, const sql::Source& source, const sql::Source& given,
                       const sql::Expression& start, std::span<const sql::Column> inputs) {
    const char* key = stored::stored_key_column(call, given);
    if (key == nullptr || source.alias() == nullptr || names_schema(start.sql) ||
        std::ranges::none_of(inputs, [&](auto& input) { return same_text(input.name, key); })) {
        return source;
    }
    sql::SelectList others;
    for (const char* name : sql::kStructureNames) {
        others.add(source.find(name)->expression);
    }
    for (const sql::Column& input : inputs) {
        if (!same_text(input.name, key)) {
            others.add(input.expression);
        }
    }
    return source.with_from(psprintf("(SELECT node_id AS %s, %s FROM %s) AS %s",
                                     quote_identifier(key), others.sql(), given.from(),
                                     quote_identifier(source.alias())));
}

}  // namespace

HierarchyInput::HierarchyInput(sql::CallPlan& plan, const pg::Call& call,
                               const sql::Source& written, const sql::SelectList& kept,
                               const Options& options) {
    const sql::Source& source = options.narrowed == nullptr
                                    ? written
                                    : make<sql::Source>(written.with_from(options.narrowed));
    if (sql::is_graph(written)) {
        prepare_graph(plan, call,
                      {written, source, kept, options.start, options.link_columns,
                       options.shows_ranks, options.is_order_free});
        return;
    }
    sql::SelectList reads = kept;
    Array<sql::Column> inputs;
    if (options.start.has_value()) {
        inputs = written.columns_in(*options.start);
        starts_at_top_ = picks_whole_trees(written, *options.start, inputs);
        const sql::Source& given = options.given != nullptr ? *options.given : source;
        auto& indexed = make<IndexedInput>(source, reads);
        indexed.start_at(*options.start, by_node_id(call, source, given, *options.start, inputs));
        indexed_ = &indexed;
        start_column_ = reads.add(*options.start);
    } else if (options.unfolds) {
        indexed_ = &make<IndexedInput>(source, reads);
    }
    whole_ = &make<WholeInput>(source, reads);

    const Layout& layout = whole_->layout();
    sql::SelectList selected = layout.selected();
    for (const sql::Column& input : inputs) {
        selected.add(input.expression);
    }
    const GeneratorCall* generator = GeneratorCall::find(plan, call, source, selected);
    if (generator == nullptr || !GeneratedInput::has_own_structure(*generator, layout)) {
        return;
    }
    generated_ = &make<GeneratedInput>(*generator, layout);
    if (indexed_ != nullptr) {
        walked_ = &make<WalkedInput>(WalkedInput::Scope{source, *generator, *generated_, selected,
                                                        inputs, kept.count(), start_column_,
                                                        options.shows_ranks});
    }
}

void HierarchyInput::prepare_graph(sql::CallPlan& plan, const pg::Call& call,
                                   const GraphNeeds& needs) {
    sql::SelectList reads = needs.kept;
    if (needs.start.has_value()) {
        start_column_ = reads.add(*needs.start);
        starts_at_top_ = false;
        graph_starts_ = &needs.narrowed.select({}, psprintf("WHERE %s", needs.start->sql));
    }
    stored_graph_ = &make<StoredGraph>(needs.narrowed, reads);
    if (call.is_estimate) {
        return;
    }
    graph_call_ = GraphCall::find(plan, call, needs);
    if (graph_call_ == nullptr && !needs.link_columns.empty()) {
        pg::refuse_argument(
            "the columns of the links are known only if the source is the graph's call itself",
            "Pass hierarchy_graph_query(...) as the source, and compute columns in its \"nodes\".");
    }
}

double HierarchyInput::rows() const {
    return stored_graph_ != nullptr ? stored_graph_->rows() : whole_->rows();
}

double HierarchyInput::start_rows() const {
    if (start_column_ < 0) {
        return rows();
    }
    return graph_starts_ != nullptr ? graph_starts_->access().rows : indexed_->start_rows();
}

const Nodes& HierarchyInput::read(const pg::Call& call, const char* whole_for) const {
    if (stored_graph_ != nullptr) {
        return graph_call_ != nullptr ? *graph_call_->read(call, whole_for).nodes
                                      : stored_graph_->read(call);
    }
    return generated_ != nullptr ? generated_->read(call, whole_for) : whole_->read(call);
}

Extract HierarchyInput::read_whole(const pg::Call& call, const char* whole_for) const {
    if (graph_call_ != nullptr && start_column_ >= 0) {
        return graph_call_->read(call, whole_for);
    }
    const Nodes& nodes = read(call, whole_for);
    Array<Id> starts(call.memory);
    for (Id node = 0; node < nodes.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (meets(nodes, node, start_column_)) {
            starts.add(node);
        }
    }
    return {&nodes, starts, true};
}

// A walk has its own way of giving up early.
bool HierarchyInput::is_selective() const {
    constexpr double kFewStarts = 10;
    constexpr double kSmallShare = 0.01;
    if (stored_graph_ != nullptr) {
        return graph_call_ != nullptr && graph_call_->may_walk();
    }
    return walked_ != nullptr ||
           (!starts_at_top_ && start_rows() <= std::max(kFewStarts, kSmallShare * rows()));
}

std::optional<Extract> HierarchyInput::read_part(const pg::Call& call,
                                                 const core::Request& request) const {
    if (graph_call_ != nullptr) {
        return graph_call_->walk(call, request);
    }
    if (walked_ != nullptr) {
        return walked_->read(call, request);
    }
    return indexed_ != nullptr ? indexed_->read(call, request, *whole_) : std::nullopt;
}

const Nodes* HierarchyInput::unfold(const pg::Call& call, OpenLevels& open_levels) const {
    return walked_ != nullptr ? walked_->unfold(call, open_levels)
                              : indexed_->unfold(call, open_levels, *whole_);
}

Extract HierarchyInput::read(const pg::Call& call, const core::Request& request) const {
    if (const std::optional<Extract> part = read_part(call, request)) {
        return *part;
    }
    if (graph_call_ != nullptr && start_column_ >= 0) {
        return read_whole(call, graph_call_->obstacle(request));
    }
    return read_whole(call, walked_ != nullptr ? walked_->obstacle(request) : nullptr);
}

void offer_start(rows::Offers& offers, const sql::Source& source) {
    offers.add("start_rank", kStartRankColumn, INT8OID);
    if (const sql::Column* key = source.find("node_id")) {
        offers.add("start_id", kStartIdColumn, key->expression.type_only());
    }
}

rows::Offers offers_of(const sql::Source& source, bool has_distances) {
    rows::Offers offers;
    offers.add(has_distances ? "hierarchy_distance" : sql::kSiblingDistanceName, kDistanceColumn,
               has_distances ? INT4OID : INT8OID);
    offer_start(offers, source);
    offers.add_source(source, [](const sql::Column&) { return true; });
    return offers;
}

int read_start_id(const rows::ColumnList& columns, const sql::Source& source,
                  sql::SelectList& reads) {
    return columns.wants(kStartIdColumn) ? reads.add(source.find("node_id")->expression) : -1;
}

}  // namespace hierarchy::input
