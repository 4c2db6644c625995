#include "generator/result.h"

#include "generator/table_rows.h"
#include "pg/settings.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::generator {
namespace {

// The keys from the root down to the current node.
class Path {
public:
    Path(pg::Memory& memory, Oid type) : type_(getBaseType(type)), keys_(memory), nulls_(memory) {
        get_typlenbyvalalign(type_, &length_, &is_by_value_, &alignment_);
    }

    // All the paths of a deep hierarchy can dwarf it, so they count as memory although they spill.
    void check_size(pg::Memory& memory, const core::Hierarchy& hierarchy, const pg::RowStore& store,
                    int column) const {
        pg::Array<std::uint64_t> bytes(memory);
        bytes.add(0);
        std::uint64_t total = 0;
        for (const core::Node& node : hierarchy.nodes) {
            CHECK_FOR_INTERRUPTS();
            const NullableDatum key = store.get(node.row, column);
            bytes.resize(node.level);
            total += bytes.add(bytes.back() +
                               (key.isnull ? 1 : datumGetSize(key.value, is_by_value_, length_)));
        }
        if (total > pg::max_memory()) {
            pg::refuse_memory(total, "Leave hierarchy_path out of the column list");
        }
    }

    NullableDatum extend(Id level, NullableDatum key) {
        keys_.resize(level - 1);
        nulls_.resize(level - 1);
        keys_.add(key.value);
        nulls_.add(key.isnull);
        // construct_md_array() overwrites the elements that it unpacks.
        auto* elements = static_cast<Datum*>(palloc(level * sizeof(Datum)));
        std::copy(keys_.begin(), keys_.end(), elements);
        int count = keys_.count();
        int lower_bound = 1;
        return {PointerGetDatum(construct_md_array(elements, nulls_.data(), 1, &count, &lower_bound,
                                                   type_, length_, is_by_value_, alignment_)),
                false};
    }

private:
    Oid type_;
    int16 length_ = 0;
    bool is_by_value_ = false;
    char alignment_ = 0;
    pg::Array<Datum> keys_;
    pg::Array<bool> nulls_;
};

class Result final : public pg::Cursor {
public:
    Result(pg::Memory& memory, const Plan& plan, const pg::RowStore& store,
           const core::Hierarchy& hierarchy, const Periods* periods)
        : plan_(plan),
          store_(store),
          hierarchy_(hierarchy),
          periods_(periods),
          writer_(plan.columns, store) {
        if (plan.columns.wants(kPathColumn)) {
            path_ = &pg::make<Path>(memory, plan.definition.association.node_id.type);
            path_->check_size(memory, hierarchy, store, plan.node_id);
        }
        if (plan.columns.wants(kNodeColumn)) {
            former_.emplace(plan.row_type, plan.row_fields, store);
        }
    }

    bool next(Datum* values, bool* nulls) override {
        const auto& nodes = hierarchy_.nodes;
        if (index_ == nodes.size()) {
            return false;
        }
        store_.prefetch_ahead(
            index_, nodes.size(), [&](std::size_t i) { return nodes[i].row; }, store_.pointers());
        const core::Node& node = nodes[index_];
        const std::uint8_t flags = hierarchy_.flags[index_];
        const Id row = (flags & core::kIsGenerated) != 0 ? kNone : node.row;
        const int64 rank = static_cast<int64>(index_) + 1;

        computed_[kRankColumn] = pg::bigint(rank);
        computed_[kTreeSizeColumn] = pg::bigint(node.tree_size);
        computed_[kParentRankColumn] = pg::bigint(node.parent_rank);
        if (node.parent_rank == 0) {
            computed_[kRootRankColumn] = pg::bigint(rank);
        }
        computed_[kLevelColumn] = pg::integer(static_cast<int32>(node.level));
        computed_[kIsCycleColumn] = pg::boolean((flags & core::kIsCycle) != 0);
        computed_[kIsOrphanColumn] = pg::boolean((flags & core::kIsOrphan) != 0);
        computed_[kIsLeafColumn] = pg::boolean(node.tree_size == 1);
        computed_[kNodeIdColumn] = stored(node.row, plan_.node_id);
        computed_[kParentIdColumn] = stored(row, plan_.parent_id);
        computed_[kLevelNameColumn] = stored(row, plan_.level_name);
        if (path_ != nullptr) {
            computed_[kPathColumn] = path_->extend(node.level, computed_[kNodeIdColumn]);
        }
        if (periods_ != nullptr) {
            computed_[kValidFromColumn] = periods_->start_of(hierarchy_.validity[index_]);
            computed_[kValidUntilColumn] = periods_->end_of(hierarchy_.validity[index_]);
        }
        if (former_.has_value()) {
            computed_[kNodeColumn] = former_->form(row);
        }
        writer_.write(row, computed_.data(), values, nulls);
        ++index_;
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    [[nodiscard]] NullableDatum stored(Id row, int column) const {
        return row == kNone || column < 0 ? pg::kNull : store_.get(row, column);
    }

    const Plan& plan_;
    const pg::RowStore& store_;
    const core::Hierarchy& hierarchy_;
    const Periods* periods_;
    pg::RowWriter writer_;
    Path* path_ = nullptr;
    std::optional<RowFormer> former_;
    std::array<NullableDatum, kComputedCount> computed_{};
    std::size_t index_ = 0;
};

}  // namespace

pg::Cursor& rows_of(const pg::Call& call, const Plan& plan, const Generated& generated) {
    return pg::make<Result>(call.memory, plan, *generated.store, *generated.hierarchy,
                            generated.periods);
}

}  // namespace hierarchy::generator
