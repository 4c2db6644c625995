#include "generator/links.h"

#include "sql/lookup.h"

namespace hierarchy::generator {

// "= ANY" is what an index and a foreign server take best; a join is what the server can hash.
Links::Links(const pg::Source& source, const pg::SelectList& columns,
             const Association& association, pg::Expression KeyPart::*side)
    : is_composite_(association.parts.size() > 1) {
    const auto& parts = association.parts;
    pg::Array<Oid> types;
    pg::Array<Oid> arrays;
    for (const KeyPart& part : parts) {
        if (types.add(part.type.type) == RECORDOID) {
            return;
        }
        arrays.add(get_array_type(part.type.type));
    }
    const auto each = [&](const char* separator, auto item) {
        return pg::join(parts.count(), separator, item);
    };
    const auto all_equal = [&](auto value) {
        return each(" AND ", [&](int i) { return parts[i].equals(side, value(i)); });
    };
    const auto parameter = [&](int i) { return source.parameter_count() + 1 + i; };
    if (std::ranges::count(arrays, InvalidOid) > 0) {
        return;
    }
    // Planned for its first rows, since a bitmap scan costs too much to start for each key.
    by_key_ = &source.select(
        columns,
        psprintf("WHERE %s", all_equal([&](int i) { return pg::Lookup::parameter(parameter(i)); })),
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
    const pg::Statement::Options options{.extra_types = arrays};
    by_join_ = &source.select(columns, psprintf("WHERE %s", in_join), options);
    by_any_ = &source.select(
        columns, psprintf("WHERE %s AND %s", in_arrays, is_composite_ ? in_join : "true"), options);
}

bool Links::are_indexed() const {
    return exist() &&
           (by_key() != nullptr || (by_key_->access().is_foreign && by_arrays().access().is_probe));
}

const pg::Statement* Links::by_key() const {
    const pg::Access& access = by_key_->access();
    return access.is_probe && !access.is_foreign ? by_key_ : nullptr;
}

const pg::Statement& Links::by_arrays() const {
    const pg::Access& access = by_any_->access();
    return access.is_foreign || (access.is_probe && !is_composite_) ? *by_any_ : *by_join_;
}

}  // namespace hierarchy::generator
