// The join runs once, for all formulas and groups. What it leaves takes memory only for the pairs
// of a node and a group that have facts. Entering a group spreads its pairs over the nodes.
#include "formula/facts.h"

#include "pg/settings.h"

namespace hierarchy::formula {
namespace {

template <typename T>
std::span<T> filled(pg::Memory& memory, Id size, T value) {
    return pg::make_in_core([&] { return core::filled(memory, size, value); });
}

}  // namespace

Facts::Facts(const pg::Call& call, const measure::FeedPlan& plan, const input::Nodes& nodes,
             std::span<const Id> measured, std::uint64_t rows_per_group)
    : memory_(call.memory),
      inputs_(call, plan, nodes, measured),
      arena_(call.memory),
      cell_of_node_(filled(call.memory, nodes.size(), kNone)) {
    if (plan.is_grouped()) {
        read_by_group(plan, rows_per_group);
    } else {
        read_by_node();
    }
    cells_by_group_ =
        &pg::make_in_core([&] { return core::group_rows(memory_, cells_.group, group_count()); });
    if (plan.held->count() > 0) {
        held_ = &inputs_.held_rows(cells_.node.size());
    }
    for (int i = 0; i < plan.measures.count(); ++i) {
        measure::Aggregate& aggregate = *inputs_.aggregate(i);
        measure::State empty = aggregate.start();
        const NullableDatum of_no_rows = aggregate.keep(aggregate.finish(empty, false), &arena_);
        totals_.add({of_no_rows, filled(memory_, nodes.size(), of_no_rows)});
    }
}

void Facts::read_by_node() {
    Array<Id> nodes(memory_);
    inputs_.read([&](Id node, auto /*get*/) {
        if (cell_of_node_[node] == kNone) {
            cell_of_node_[node] = nodes.size();
            nodes.add(node);
        }
        return cell_of_node_[node];
    });
    cells_ = {nodes, memory_.take_array<Id>(nodes.size()), 1};
}

void Facts::read_by_group(const measure::FeedPlan& plan, std::uint64_t rows_per_group) {
    auto& table = make<measure::CellTable>(memory_, plan, inputs_.feed());
    inputs_.read([&](Id node, auto get) {
        const Id cell = table.cell_of(node, get);
        pg::check_rows(rows_per_group * table.values().size(), "Use fewer groups or fewer nodes");
        return cell;
    });
    group_rows_ = table.sort_groups(memory_, plan.group_types);
    group_values_ = &table.values();
    cells_ = table.cells();
}

void Facts::enter(Id group) {
    for (const Id cell : group > 0 ? cells_by_group_->of(group - 1) : std::span<const Id>()) {
        CHECK_FOR_INTERRUPTS();
        cell_of_node_[cells_.node[cell]] = kNone;
        for (const Totals& totals : totals_) {
            totals.by_node[cells_.node[cell]] = totals.of_no_rows;
        }
    }
    for (const Id cell : cells_by_group_->of(group)) {
        memory_.step();
        cell_of_node_[cells_.node[cell]] = cell;
        for (int i = 0; i < totals_.count(); ++i) {
            measure::Aggregate& aggregate = *inputs_.aggregate(i);
            measure::State& state = inputs_.states(i, cells_.node.size())[cell];
            totals_[i].by_node[cells_.node[cell]] =
                aggregate.keep(aggregate.finish(state, false), &arena_);
        }
    }
}

std::span<const Id> Facts::rows_of(Id node) const {
    const Id cell = cell_of_node_[node];
    if (cell == kNone) {
        return {};
    }
    return held_->rows.subspan(held_->offsets[cell],
                               held_->offsets[cell + 1] - held_->offsets[cell]);
}

}  // namespace hierarchy::formula
