#include "links/definition.h"

#include "links/shapes.h"
#include "sql/columns.h"

namespace hierarchy::links {

Definition::Definition(sql::Source& source, const Fragments& fragments)
    : source(&source),
      has_generated_rows(fragments.has_generated_rows()),
      is_edge_list(fragments.is_edge_list),
      levels(fragments.levels == nullptr ? Array<sql::Expression>()
                                         : read_levels(source, fragments.levels)),
      path(fragments.path == nullptr ? std::nullopt
                                     : std::optional(read_path(source, fragments.path))),
      association(path.has_value() ? Association::of_path(*path)
                  : !levels.empty()
                      ? Association::of_levels(levels)
                      : Association::of_keys(source, fragments.node_id, fragments.parent_id)) {
    if (is_edge_list) {
        association.widen_node_id();
    }
    if (fragments.start_where != nullptr) {
        start = source.condition("start_where", fragments.start_where);
    }
    if (fragments.siblings_order_by != nullptr) {
        order = source.order_by("siblings_order_by", fragments.siblings_order_by);
    }
    if (fragments.period != nullptr) {
        period = PeriodColumns::read(source, fragments);
    }
}

void offer_structure(rows::Offers& offers) {
    offers.add(sql::kRankName, kRankColumn, INT8OID);
    offers.add(sql::kTreeSizeName, kTreeSizeColumn, INT8OID);
    offers.add(sql::kParentRankName, kParentRankColumn, INT8OID);
    offers.add("hierarchy_root_rank", kRootRankColumn, INT8OID);
    offers.add(sql::kLevelName, kLevelColumn, INT4OID);
    offers.add("hierarchy_is_cycle", kIsCycleColumn, BOOLOID);
    offers.add("hierarchy_is_orphan", kIsOrphanColumn, BOOLOID);
    offers.add("hierarchy_is_leaf", kIsLeafColumn, BOOLOID);
}

rows::Offers Definition::offers() const {
    rows::Offers offers;
    offer_structure(offers);
    const sql::Expression& node_id = association.node_id;
    offers.add("node_id", kNodeIdColumn, node_id);
    offers.add("parent_id", kParentIdColumn, association.parent_id);
    if (const Oid path = get_array_type(getBaseType(node_id.type)); OidIsValid(path)) {
        offers.add("hierarchy_path", kPathColumn, {nullptr, path, -1, node_id.collation});
    }
    if (period.has_value()) {
        const sql::Expression end{nullptr, period->type.type, -1, period->type.collation};
        offers.add("valid_from", kValidFromColumn, end);
        offers.add("valid_until", kValidUntilColumn, end);
    }
    if (!levels.empty()) {
        offers.add("hierarchy_level_name", kLevelNameColumn, level_name(*source, levels));
    }
    // 0.1.0 had no such columns. So a source's own column of one of these names keeps its name, and
    // released queries keep their meaning.
    for (const auto& [name, computed] : {std::pair{"hierarchy_sibling_rank", kSiblingRankColumn},
                                         {"hierarchy_child_count", kChildCountColumn}}) {
        if (source->find(name) == nullptr) {
            offers.add(name, computed, INT4OID);
        }
    }
    const bool is_nested = sql::is_hierarchy(*source);
    offers.add_source(*source, [&](const sql::Column& column) {
        return !is_nested || !sql::is_hierarchy_column(column.name);
    });
    return offers;
}

Array<rows::Offer> Definition::listed_columns() const {
    const rows::Offers all = offers();
    all.refuse_namesakes("source");
    Array<rows::Offer> listed;
    for (const rows::Offer& offer : all.all()) {
        if (offer.computed != kPathColumn && offer.computed != kSiblingRankColumn &&
            offer.computed != kChildCountColumn) {
            listed.add(offer);
        }
    }
    return listed;
}

}  // namespace hierarchy::links
