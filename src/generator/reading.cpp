#include "generator/reading.h"

#include "generator/levels.h"
#include "rows/key_text.h"

namespace hierarchy::generator {
namespace {

const char* default_start(const Association& association) {
    return pg::join(
        association.parts.count(),
        association.null_parts == pg::NullParts::kVoidKey ? " OR " : " AND ", [&](int i) {
            return psprintf("%s IS NOT DISTINCT FROM NULL", association.parts[i].parent.sql);
        });
}

}  // namespace

Reading::Reading(const Definition& definition, const pg::SelectList& reads)
    : definition_(&definition), columns_(reads) {
    for (const pg::SortKey& key : definition.order) {
        order_.add({columns_.add_key(key.expression), key.less, key.expression.collation,
                    key.nulls_first});
    }
    for (const KeyPart& part : definition.association.parts) {
        node_columns_.add(columns_.add_key(part.node.cast_to(part.type.type)));
        parent_columns_.add(columns_.add_key(part.parent.cast_to(part.type.type)));
        key_types_.add(part.type);
        counterparts_.add({node_columns_.back(), parent_columns_.back()});
    }
    if (definition.is_edge_list && key_types_.size() > 1) {
        counterparts_.add({columns_.add(definition.association.node_id),
                           columns_.add(definition.association.parent_id)});
    }
    if (definition.period.has_value()) {
        period_.emplace(*definition.period, columns_);
    }
    break_ties();
    pg::SelectList with_start = columns_;
    if (definition.start.has_value()) {
        start_column_ = with_start.add(*definition.start);
    }
    if (definition.path.has_value()) {
        path_column_ = with_start.add(*definition.path);
    }
    const pg::Source source =
        definition.levels.empty()
            ? *definition.source
            : with_generated_rows(*definition.source, definition.levels, with_start.sql());
    whole_ = &source.select(with_start);
    roots_ =
        &source.select(columns_, psprintf("WHERE %s", definition.start.has_value()
                                                          ? definition.start->sql
                                                          : default_start(definition.association)));
    if (definition.levels.empty() && !definition.path.has_value()) {
        by_node_ = Links(source, with_start, definition.association, &KeyPart::node);
        by_parent_ = Links(source, columns_, definition.association, &KeyPart::parent);
    }
}

void Reading::break_ties() {
    const auto by = [&](int column, const pg::KeyType& type) {
        if (OidIsValid(type.less)) {
            order_.add({column, type.less, type.collation});
        }
    };
    for (const auto key : {node_columns(), parent_columns()}) {
        for (std::size_t i = 0; i < key.size(); ++i) {
            by(key[i], key_types_[i]);
        }
    }
    if (period_.has_value()) {
        by(period_->from, period_->columns->type);
        by(period_->until, period_->columns->type);
    }
}

const char* Reading::show_key(const pg::RowStore& store, Id row,
                              std::span<const int> columns) const {
    pg::Array<NullableDatum> parts;
    for (const int column : columns) {
        parts.add(store.get(row, column));
    }
    return pg::show_key(parts, key_types_);
}

}  // namespace hierarchy::generator
