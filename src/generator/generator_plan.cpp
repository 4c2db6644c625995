#include "generator/generator_plan.h"

#include "core/kin_counts.h"
#include "links/shapes.h"
#include "links/table_rows.h"
#include "pg/settings.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::generator {
namespace {

rows::Offers row_form_offers(Oid row_type) {
    rows::Offers offers;
    offers.add("node", links::kNodeColumn, row_type);
    links::offer_structure(offers);
    return offers;
}

// The keys from the root down to the current node.
class Path {
public:
    Path(pg::Memory& memory, Oid type) : type_(getBaseType(type)), keys_(memory), nulls_(memory) {
        get_typlenbyvalalign(type_, &length_, &is_by_value_, &alignment_);
    }

    // The paths of a deep hierarchy can be far larger than its rows. So they count against the
    // memory limit, although they are not all held at once.
    void check_size(pg::Memory& memory, const core::Hierarchy& hierarchy,
                    const rows::RowStore& store, int column) const {
        Array<std::uint64_t> bytes(memory);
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
    Array<Datum> keys_;
    Array<bool> nulls_;
};

class Result final : public pg::Cursor {
public:
    Result(pg::Memory& memory, const GeneratorPlan& plan, const Generated& generated)
        : plan_(plan),
          store_(*generated.store),
          hierarchy_(*generated.hierarchy),
          periods_(generated.periods),
          first_generated_(generated.first_generated),
          writer_(plan.columns, store_) {
        for (int column = 0; column < links::kComputedCount; ++column) {
            wants_more_ |= plan.columns.wants(column) && std::ranges::count(kUsual, column) == 0;
        }
        if (plan.columns.wants(links::kSiblingRankColumn)) {
            sibling_ranks_ =
                pg::make_in_core([&] { return core::sibling_ranks(memory, hierarchy_); });
        }
        if (plan.columns.wants(links::kChildCountColumn)) {
            child_counts_ = pg::make_in_core([&] {
                return generated.deeper != nullptr
                           ? core::child_counts_in(memory, *generated.deeper,
                                                   generated.depth.value_or(0))
                           : core::child_counts(memory, generated.rows, hierarchy_,
                                                generated.depth);
            });
        }
        if (plan.columns.wants(links::kPathColumn)) {
            path_ = &make<Path>(memory, plan.definition.association.node_id.type);
            path_->check_size(memory, hierarchy_, store_, plan.node_id);
        }
        if (plan.columns.wants(links::kNodeColumn)) {
            former_.emplace(plan.row_type, plan.row_fields);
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

        computed_[links::kRankColumn] = rows::bigint(rank);
        computed_[links::kTreeSizeColumn] = rows::bigint(node.tree_size);
        computed_[links::kParentRankColumn] = rows::bigint(node.parent_rank);
        computed_[links::kLevelColumn] = rows::integer(static_cast<int32>(node.level));
        computed_[links::kNodeIdColumn] = stored(node.row, plan_.node_id);
        computed_[links::kParentIdColumn] = stored(row, plan_.parent_id);
        const Id source_row = row < first_generated_ ? row : kNone;
        if (wants_more_) {
            compute_more(node, flags, row, source_row);
        }
        writer_.write(source_row, computed_.data(), values, nulls);
        ++index_;
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    // These are filled in for every row, and the others only if one of them is listed.
    static constexpr std::array kUsual{links::kRankColumn,       links::kTreeSizeColumn,
                                       links::kParentRankColumn, links::kLevelColumn,
                                       links::kNodeIdColumn,     links::kParentIdColumn};

    void compute_more(const core::Node& node, std::uint8_t flags, Id row, Id source_row) {
        if (node.parent_rank == 0) {
            computed_[links::kRootRankColumn] = computed_[links::kRankColumn];
        }
        computed_[links::kIsCycleColumn] = rows::boolean((flags & core::kIsCycle) != 0);
        computed_[links::kIsOrphanColumn] = rows::boolean((flags & core::kIsOrphan) != 0);
        computed_[links::kIsLeafColumn] = rows::boolean(node.tree_size == 1);
        computed_[links::kLevelNameColumn] = stored(row, plan_.level_name);
        if (path_ != nullptr) {
            computed_[links::kPathColumn] =
                path_->extend(node.level, computed_[links::kNodeIdColumn]);
        }
        if (periods_ != nullptr) {
            computed_[links::kValidFromColumn] = periods_->start_of(hierarchy_.validity[index_]);
            computed_[links::kValidUntilColumn] = periods_->end_of(hierarchy_.validity[index_]);
        }
        computed_[links::kSiblingRankColumn] = counted(sibling_ranks_);
        computed_[links::kChildCountColumn] = counted(child_counts_);
        if (former_.has_value()) {
            computed_[links::kNodeColumn] = former_->form(store_, source_row);
        }
    }

    [[nodiscard]] NullableDatum counted(std::span<const Id> counts) const {
        return counts.empty() ? rows::kNull : rows::integer(static_cast<int32>(counts[index_]));
    }

    [[nodiscard]] NullableDatum stored(Id row, int column) const {
        return row == kNone || column < 0 ? rows::kNull : store_.get(row, column);
    }

    const GeneratorPlan& plan_;
    const rows::RowStore& store_;
    const core::Hierarchy& hierarchy_;
    const links::Periods* periods_;
    Id first_generated_;
    rows::RowWriter writer_;
    std::span<const Id> sibling_ranks_;
    std::span<const Id> child_counts_;
    Path* path_ = nullptr;
    std::optional<links::RowFormer> former_;
    std::array<NullableDatum, links::kComputedCount> computed_{};
    bool wants_more_ = false;
    std::size_t index_ = 0;
};

}  // namespace

GeneratorPlan::GeneratorPlan(const pg::Call& call)
    : row_type(call.arguments.type("source") == TEXTOID ? InvalidOid
                                                        : call.arguments.type("source")),
      definition(OidIsValid(row_type)
                     ? open_source(call, "source", links::table_of(call.arguments, "'some_table'"))
                     : open_source(call),
                 links::Request(call.arguments).fragments) {
    // Rows with equal keys are ordered by their other columns. Those must then be read even where
    // this use ignores them, or two uses of one view could disagree on ranks.
    pg::Call listing = call;
    if (links::Request(call.arguments).options.multiple_parents !=
        core::MultipleParents::kNotAllowed) {
        listing.unread = nullptr;
    }
    sql::SelectList reads;
    columns = rows::ColumnList(
        listing, OidIsValid(row_type) ? row_form_offers(row_type) : definition.offers(), reads);
    if (columns.wants(links::kNodeColumn)) {
        // Rows without a key go by all their fields too.
        row_fields = links::read_fields(row_type, *definition.source, reads);
    }
    if (columns.wants(links::kNodeIdColumn) || columns.wants(links::kPathColumn)) {
        node_id = reads.add_key(definition.association.node_id);
    }
    if (columns.wants(links::kParentIdColumn)) {
        parent_id = reads.add(definition.association.parent_id);
    }
    if (columns.wants(links::kLevelNameColumn)) {
        level_name = reads.add(links::level_name(*definition.source, definition.levels));
    }
    auto& own_queries = make<links::SourceQueries>(definition, reads);
    own_queries.counts_children = columns.wants(links::kChildCountColumn);
    queries = &own_queries;

    if (call.is_estimate && definition.start.has_value()) {
        const sql::Source& source = *definition.source;
        starts_at_top = !definition.is_edge_list &&
                        bms_overlap(source.columns_read_by(definition.start->sql),
                                    source.columns_read_by(definition.association.parent_id.sql));
    }
}

pg::Cursor& rows_of(const pg::Call& call, const GeneratorPlan& plan, const Generated& generated) {
    return make<Result>(call.memory, plan, generated);
}

}  // namespace hierarchy::generator
