#include "rollup/grouping.h"

#include "core/group_by.h"
#include "core/group_forest.h"
#include "pg/settings.h"
#include "rows/key_index.h"

namespace hierarchy::rollup {
namespace {

// Numbers the groups, and the pairs of a node and a group, as they occur.
class CellTable {
public:
    CellTable(pg::Memory& memory, const SubtreePlan& plan, const Feed& feed)
        : columns_(feed.group_columns),
          groups_(memory, plan.group_types, rows::NullParts::kAreValues),
          pairs_(memory, rows::KeyType::of(INT8OID, InvalidOid, "group_by")),
          nodes_(memory),
          groups_of_cells_(memory) {
        key_.resize(plan.group_types.size());
        key_.back() = rows::boolean(true);
    }

    template <typename Get>
    Id cell_of(Id node, Get get) {
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            key_[i] = get(columns_[i]);
        }
        const Id group = groups_.add(key_.data());
        const Id cell = pairs_.add(rows::bigint(static_cast<int64>(uint64{group} << 32 | node)));
        if (cell == nodes_.size()) {
            nodes_.add(node);
            groups_of_cells_.add(group);
        }
        return cell;
    }

    [[nodiscard]] const rows::RowStore& values() const { return groups_.values(); }

    // Renumbers the groups in their order. Returns each one's row among the values.
    std::span<Id> sort_groups(pg::Memory& memory, std::span<const rows::KeyType> types) {
        Array<rows::SortColumn> by_value;
        for (const rows::KeyType& type : types) {
            by_value.add({by_value.count(), type.less, type.collation});
        }
        const auto rows = memory.take_array<Id>(values().size());
        std::iota(rows.begin(), rows.end(), 0);
        rows::RowOrder(memory, values(), by_value).sort(rows);
        const auto place = memory.take_array<Id>(rows.size());
        for (Id i = 0; i < rows.size(); ++i) {
            CHECK_FOR_INTERRUPTS();
            place[rows[i]] = i;
        }
        for (Id& group : groups_of_cells_) {
            CHECK_FOR_INTERRUPTS();
            group = place[group];
        }
        return rows;
    }

    [[nodiscard]] core::Cells cells() const { return {nodes_, groups_of_cells_, values().size()}; }

private:
    std::span<const int> columns_;
    rows::ValueSet groups_;
    rows::ValueSet pairs_;
    Array<NullableDatum> key_;
    Array<Id> nodes_;
    Array<Id> groups_of_cells_;
};

// For each group, the added rows that have any of its cells.
std::span<RowTypes> added_rows_of(pg::Memory& memory, const core::Cells& cells,
                                  std::span<const bool> is_selected, RowTypes wanted) {
    const auto types = memory.take_array<RowTypes>(cells.group_count);
    for (std::size_t cell = 0; cell < cells.node.size(); ++cell) {
        CHECK_FOR_INTERRUPTS();
        const Id node = cells.node[cell];
        const RowType own = node == kNone ? kNotMatched : is_selected[node] ? kSubtotal : kBalance;
        types[cells.group[cell]] |= wanted & (bit_of(own) | bit_of(kTotal));
    }
    return types;
}

}  // namespace

Grouping group_inputs(const pg::Call& call, const SubtreePlan& plan, const input::Nodes& nodes,
                      std::span<const bool> is_selected, Inputs& inputs) {
    pg::Memory& memory = call.memory;
    auto& table = make<CellTable>(memory, plan, inputs.feed());
    inputs.read([&](Id node, auto get) { return table.cell_of(node, get); });
    const std::span<const Id> value_rows = table.sort_groups(memory, plan.group_types);
    const core::Cells cells = table.cells();

    const auto added = added_rows_of(memory, cells, is_selected, plan.added_rows);
    std::uint64_t count = 0;
    pg::contain([&] { count = core::count_groups(memory, nodes.outline(), is_selected, cells); });
    for (const RowTypes types : added) {
        count += std::popcount(types);
    }
    pg::check_rows(count, "Narrow node_where, or use fewer groups");

    auto& forest = pg::make_in_core(
        [&] { return core::group_forest(memory, nodes.outline(), is_selected, cells); });
    const auto& outline =
        pg::make_in_core([&] { return core::Outline::without_gaps(memory, forest.positions); });
    inputs.move_buckets(forest.place_of_cell, outline.size() + 1);

    const auto kinds = memory.take_array<RowType>(outline.size() + 1);
    const auto selected_nodes = memory.take_array<Id>(outline.size());
    const auto section_of_bucket = memory.take_array<Id>(outline.size());
    for (Id bucket = 0, section = 0; bucket < outline.size(); ++bucket) {
        CHECK_FOR_INTERRUPTS();
        const Id node = outline[bucket].row;
        kinds[bucket] = node == kNone ? kNotMatched : is_selected[node] ? kSubtotal : kBalance;
        selected_nodes[bucket] = kinds[bucket] == kSubtotal ? node : kNone;
        section += bucket == forest.group_offsets[section + 1] ? 1 : 0;
        section_of_bucket[bucket] = section;
    }
    const core::Groups& by_node = pg::make_in_core(
        [&] { return core::group_by(memory, selected_nodes, nodes.outline().size()); });
    return {{&outline, nullptr, kinds, forest.group_offsets, added},
            by_node.members,
            section_of_bucket,
            &table.values(),
            value_rows};
}

}  // namespace hierarchy::rollup
