// The inner call is asked only for bare columns. Where the kept columns are all among those that it
// stores, the nodes share its store. Expressions over them are left to a statement.
//
// A part of a graph has levels and ranks of its own. Those of a node's ancestors are in the same
// order as in the whole, since a level depends only on what lies above. Those of its descendants
// are not: they may have deeper parents elsewhere.
#include "input/graph_call.h"

#include "input/walked_input.h"
#include "pg/blame.h"
#include "sql/columns.h"

namespace hierarchy::input {
namespace {

using core::Direction;

// The column that an expression is, whatever its identity.
const sql::Column* column_with_sql(const sql::Source& source, const sql::Expression& expression) {
    return source.column_of({expression.sql, expression.type});
}

// The rows of the inner call, one after the other, in its listed columns.
class ListedRows {
public:
    ListedRows(const pg::Call& inner, const graph::GraphPlan& plan, const graph::Graph& graph)
        : cursor_(graph::rows_of(plan, graph)) {
        values_.resize(inner.result->natts);
        nulls_.resize(inner.result->natts);
    }

    // Gives the next row's columns at these positions. It may allocate in the current context.
    void next(std::span<const int> positions, Datum* values, bool* nulls) {
        cursor_.next(values_.data(), nulls_.data());
        for (std::size_t i = 0; i < positions.size(); ++i) {
            values[i] = values_[positions[i]];
            nulls[i] = nulls_[positions[i]];
        }
    }

private:
    pg::Cursor& cursor_;
    Array<Datum> values_;
    Array<bool> nulls_;
};

}  // namespace

const GraphCall* GraphCall::find(sql::CallPlan& owner, const pg::Call& call,
                                 const GraphNeeds& needs) {
    const sql::Source& source = needs.source;
    sql::SelectList fragments = needs.kept;
    if (needs.start.has_value()) {
        fragments.add(*needs.start);
    }
    // Held rows have no schema. Only a view's columns can be named with one.
    if (source.alias() == nullptr ||
        (OidIsValid(source.relation()) && names_schema(fragments.sql()))) {
        return nullptr;
    }
    Array<sql::Column> inputs;
    sql::SelectList selected;
    for (const int i : members_of(source.columns_read_by(fragments.sql()))) {
        selected.add(inputs.add(source.columns()[i]).expression);
    }
    const int rank = selected.add(source.find(sql::kRankName)->expression);
    const int parents = selected.add(source.find(sql::kParentRanksName)->expression);
    std::optional<InnerCall> inner =
        InnerCall::find(needs.narrowed, selected, pg::signature::kGraph);
    if (!inner.has_value()) {
        return nullptr;
    }
    for (int i = 0; i < selected.count(); ++i) {
        const Var* column = bare_column(inner->expression(i));
        if (column == nullptr ||
            (i == rank && !same_text(inner->name_of(*column), sql::kRankName)) ||
            (i == parents && !same_text(inner->name_of(*column), sql::kParentRanksName))) {
            return nullptr;
        }
    }
    inner->read_only(inputs.count());
    const GraphCall* found = nullptr;
    pg::with_blame({source.blame(), nullptr},
                   [&] { found = &make<GraphCall>(call, needs, *inner, inputs); });
    owner.adopt(found->plan_);
    return found;
}

GraphCall::GraphCall(const pg::Call& call, const GraphNeeds& needs, const InnerCall& inner,
                     const Array<sql::Column>& inputs)
    : inner_(inner),
      inputs_(inputs),
      plan_(make<graph::GraphPlan>(inner.begin(call, call.memory), needs.link_columns)),
      offers_(plan_.definition.offers()),
      blame_(needs.source.blame()),
      kept_(needs.kept),
      needs_whole_(needs.shows_ranks),
      is_order_free_(needs.is_order_free) {
    prepare_kept(needs);
    if (needs.start.has_value()) {
        sql::SelectList condition;
        condition.add(*needs.start);
        start_test_ = &make<sql::HeldRows>(needs.source, condition);
        prepare_start_query(needs);
    }
}

int GraphCall::listed_position(const char* name) const {
    const sql::Column* input = std::ranges::find_if(
        inputs_, [&](const sql::Column& column) { return same_text(column.name, name); });
    return bare_column(inner_.expression(static_cast<int>(input - inputs_.begin())))->varattno - 1;
}

const rows::Offer& GraphCall::offer_for(const char* name) const {
    return *offers_.find(inner_.name_at(listed_position(name)));
}

int GraphCall::stored_column(const char* name) const {
    const int position = listed_position(name);
    if (plan_.columns.casts(position)) {
        return -1;
    }
    const bool is_key = offer_for(name).computed == graph::kNodeIdColumn;
    return is_key && plan_.key_columns.size() == 1 ? plan_.key_columns[0]
                                                   : plan_.columns.stored(position);
}

void GraphCall::prepare_kept(const GraphNeeds& needs) {
    const sql::Expression order = relative_rank(needs.source);
    for (const sql::Expression& expression : kept_.expressions()) {
        if (const sql::Column* column = column_with_sql(needs.source, expression)) {
            listed_.add(listed_position(column->name));
            stored_.add(stored_column(column->name));
            note_kept_column(column->name, expression.is(order));
            continue;
        }
        for (const sql::Column& input : needs.source.columns_in(expression)) {
            note_kept_column(input.name, false);
        }
    }
    if (listed_.count() < kept_.count()) {
        kept_expressions_ = &make<sql::HeldRows>(needs.source, kept_);
    }
}

void GraphCall::note_kept_column(const char* name, bool is_order_only) {
    const rows::Offer& offer = offer_for(name);
    if (is_order_only) {
        is_order_free_ = false;
    } else if (offer.computed == graph::kLevelColumn) {
        needs_ancestors_ = offer.name;
    } else if (offer.computed == graph::kIsLeafColumn) {
        needs_children_ = offer.name;
    } else if (offer.computed != rows::Offer::kRead && offer.computed != graph::kNodeIdColumn &&
               needs_whole_ == nullptr) {
        needs_whole_ = offer.name;
    }
}

// A graph that has a start condition of its own is walked by that, if at all.
void GraphCall::prepare_start_query(const GraphNeeds& needs) {
    if (plan_.definition.start.has_value() || needs.source.is_volatile()) {
        return;
    }
    Array<graph::StartQuery::Input> inputs;
    for (const sql::Column& column : start_test_->inputs()) {
        const rows::Offer& offer = offer_for(column.name);
        if ((offer.computed != rows::Offer::kRead && offer.computed != graph::kNodeIdColumn) ||
            column.expression.type != offer.expression.type ||
            column.expression.collation != offer.expression.collation ||
            plan_.columns.casts(listed_position(column.name))) {
            needs_whole_ = needs_whole_ != nullptr ? needs_whole_ : column.name;
            return;
        }
        inputs.add({column.name, offer});
    }
    start_query_ = &make<graph::StartQuery>(plan_.definition, needs.source, *needs.start, inputs);
}

const char* GraphCall::obstacle(const core::Request& request) const {
    if (needs_whole_ != nullptr) {
        return needs_whole_;
    }
    return request.direction == Direction::kAncestors ? needs_children_ : needs_ancestors_;
}

void GraphCall::evaluate(const pg::Call& call, const pg::Call& inner, const graph::Graph& graph,
                         const sql::HeldRows& expressions, sql::Receive receive) const {
    Array<int> positions;
    for (const sql::Column& input : expressions.inputs()) {
        positions.add(listed_position(input.name));
    }
    ListedRows listed(inner, plan_, graph);
    expressions.evaluate(
        call, graph.ordered->id.size(),
        [&](Id /*node*/, Datum* values, bool* nulls) { listed.next(positions, values, nulls); },
        receive);
}

const Nodes& GraphCall::nodes_of(const pg::Call& call, const pg::Call& inner,
                                 const graph::Graph& graph) const {
    GraphStructure structure{&graph.ordered->graph};
    structure.links = &make<rows::RowStore>(*graph.links, plan_.link_columns);

    // Keys must not stay toasted.
    bool is_shared = kept_expressions_ == nullptr;
    for (int i = 0; is_shared && i < kept_.count(); ++i) {
        is_shared = stored_[i] >= 0 && (!kept_.is_key(i) || graph.nodes->is_plain(stored_[i]));
    }
    if (is_shared) {
        structure.rows = graph.ordered->id;
        return make<Nodes>(rows::RowStore(*graph.nodes, stored_), structure);
    }

    rows::RowStore store(call.memory, kept_);
    if (kept_expressions_ != nullptr) {
        evaluate(call, inner, graph, *kept_expressions_, [&](TupleTableSlot* row) {
            store.add(row);
            return true;
        });
        return make<Nodes>(store, structure);
    }
    ListedRows listed(inner, plan_, graph);
    const auto values = call.memory.take_array<Datum>(listed_.size());
    const auto nulls = call.memory.take_array<bool>(listed_.size());
    MemoryContext scratch = call.memory.make_context();
    while (store.size() < graph.ordered->id.size()) {
        CHECK_FOR_INTERRUPTS();
        pg::in_context(scratch, [&] { listed.next(listed_, values.data(), nulls.data()); });
        store.add(values.data(), nulls.data());
        MemoryContextReset(scratch);
    }
    for (const sql::Expression& column : kept_.expressions()) {
        call.memory.in_use().add_type(column.type);
    }
    return make<Nodes>(store, structure);
}

Extract GraphCall::read(const pg::Call& call, const char* whole_for) const {
    Extract extract{nullptr, {}, true};
    pg::Memory& memory = call.memory.nested();
    pg::Call* inner = nullptr;
    graph::Graph graph{};
    pg::with_blame({blame_, nullptr}, [&] {
        pg::in_context(memory.context(), [&] {
            inner = &inner_.begin(call, memory);
            inner->whole_for = whole_for;
            graph = graph::read_graph(*inner, plan_);
        });
    });
    extract.nodes = &nodes_of(call, *inner, graph);
    if (start_test_ != nullptr) {
        Array<Id> starts(call.memory);
        Id node = 0;
        evaluate(call, *inner, graph, *start_test_, [&](TupleTableSlot* row) {
            if (rows::is_true(row, 0)) {
                starts.add(node);
            }
            ++node;
            return true;
        });
        extract.starts = starts;
    }
    return extract;
}

std::optional<Extract> GraphCall::walk(const pg::Call& call, const core::Request& request) const {
    const bool goes_up = request.direction == Direction::kAncestors;
    if (!may_walk() || obstacle(request) != nullptr || (!goes_up && !is_order_free_)) {
        return std::nullopt;
    }
    graph::WalkRequest route{*start_query_, &call.params, request.direction};
    if (!goes_up) {
        route.levels = std::int64_t{std::max(request.distance_to, 0)} + (needs_children_ ? 1 : 0);
    } else if (is_order_free_ && needs_ancestors_ == nullptr && !request.distinct_nodes) {
        route.levels = -std::int64_t{std::min(request.distance_from, 0)};
    }
    const pg::Call& inner = inner_.begin(call, call.memory);
    std::optional<graph::Graph> graph;
    pg::with_blame({blame_, nullptr}, [&] {
        // Where two start nodes are equally near to a node, their order says which one gets it.
        const std::optional<graph::GraphRows> part = graph::walk_graph(inner, plan_, route);
        if (part.has_value() && (goes_up || !request.distinct_nodes || part->start_count < 2)) {
            graph = graph::order_rows(inner, plan_, *part);
        }
    });
    if (!graph.has_value()) {
        return std::nullopt;
    }
    const auto is_start = call.memory.take_array<bool>(graph->nodes->size());
    for (const Id row : graph->start_rows) {
        CHECK_FOR_INTERRUPTS();
        is_start[row] = true;
    }
    Array<Id> starts(call.memory);
    for (Id node = 0; node < graph->ordered->id.size(); ++node) {
        CHECK_FOR_INTERRUPTS();
        if (is_start[graph->ordered->id[node]]) {
            starts.add(node);
        }
    }
    return Extract{&nodes_of(call, inner, *graph), starts};
}

}  // namespace hierarchy::input
