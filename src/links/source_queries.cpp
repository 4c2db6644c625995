#include "links/source_queries.h"

#include "links/shapes.h"
#include "sql/lookup.h"

namespace hierarchy::links {
namespace {

const char* default_start(const Association& association) {
    const bool any_part = association.null_parts == rows::NullParts::kVoidKey;
    return sql::join_all(association.parts, any_part ? " OR " : " AND ", [](const KeyPart& part) {
        return psprintf("%s IS NOT DISTINCT FROM NULL", part.parent.sql);
    });
}

}  // namespace

// "= ANY" is what an index and a foreign server take best; a join is what the server can hash.
KeyQueries::KeyQueries(const sql::Source& source, const sql::SelectList& columns,
                       const Association& association, sql::Expression KeyPart::*side)
    : is_composite_(association.parts.size() > 1) {
    const auto& parts = association.parts;
    Array<Oid> types;
    Array<Oid> arrays;
    for (const KeyPart& part : parts) {
        types.add(part.type.type);
        if (arrays.add(get_array_type(types.back())) == InvalidOid || types.back() == RECORDOID) {
            return;
        }
    }
    const auto each = [&](const char* separator, FunctionRef<const char*(int)> item) {
        return sql::join(parts.count(), separator, item);
    };
    const auto all_equal = [&](auto value) {
        return each(" AND ", [&](int i) { return parts[i].equals(side, value(i)); });
    };
    const auto parameter = [&](int i) { return source.parameter_count() + 1 + i; };

    // Planned for its first rows, since a bitmap scan costs too much to start for each key.
    key_condition_ = all_equal([&](int i) { return sql::Lookup::key_parameter(parameter(i)); });
    by_key_ = &source.select(columns, psprintf("WHERE %s", key_condition_),
                             {.extra_types = types, .may_stop_early = true});

    const auto key_name = [&](int i) {
        const char* name = psprintf("hierarchy_key_%d", i);
        while (source.find(name) != nullptr) {
            name = psprintf("%s_", name);
        }
        return name;
    };
    const char* in_arrays = all_equal([&](int i) { return psprintf("ANY ($%d)", parameter(i)); });
    const char* in_join = psprintf(
        "EXISTS (SELECT FROM (SELECT %s) AS hierarchy_keys(%s) WHERE %s)",
        each(", ", [&](int i) { return psprintf("pg_catalog.unnest($%d)", parameter(i)); }),
        each(", ", key_name), all_equal(key_name));
    const sql::Statement::Options options{.extra_types = arrays};
    by_join_ = &source.select(columns, psprintf("WHERE %s", in_join), options);
    by_any_ = &source.select(
        columns, psprintf("WHERE %s AND %s", in_arrays, is_composite_ ? in_join : "true"), options);
}

bool KeyQueries::are_indexed() const {
    return exist() &&
           (by_key() != nullptr || (by_key_->access().is_foreign && by_arrays().access().is_probe));
}

const sql::Statement* KeyQueries::by_key() const {
    const sql::Access& access = by_key_->access();
    return access.is_probe && !access.is_foreign ? by_key_ : nullptr;
}

const sql::Statement& KeyQueries::by_arrays() const {
    const sql::Access& access = by_any_->access();
    return access.is_foreign || (access.is_probe && !is_composite_) ? *by_any_ : *by_join_;
}

SourceQueries::SourceQueries(const Definition& definition, const sql::SelectList& reads)
    : definition_(&definition), columns_(reads) {
    for (const sql::SortKey& key : definition.order) {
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
    sql::SelectList with_start = columns_;
    if (definition.start.has_value()) {
        start_column_ = with_start.add(*definition.start);
    }
    if (definition.path.has_value()) {
        path_column_ = with_start.add(*definition.path);
    }
    const sql::Source source =
        definition.levels.empty()
            ? *definition.source
            : with_generated_rows(*definition.source, definition.levels, with_start.sql());
    whole_ = &source.select(with_start);
    roots_ =
        &source.select(columns_, psprintf("WHERE %s", definition.start.has_value()
                                                          ? definition.start->sql
                                                          : default_start(definition.association)));
    if (definition.levels.empty() && !definition.path.has_value()) {
        by_node_ = KeyQueries(source, with_start, definition.association, &KeyPart::node);
        by_parent_ = KeyQueries(source, columns_, definition.association, &KeyPart::parent);
    }
}

void SourceQueries::break_ties() {
    const auto by = [&](int column, const rows::KeyType& type) {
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

}  // namespace hierarchy::links
