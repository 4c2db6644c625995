#include "graph/node_table.h"

#include "links/table_keys.h"

extern "C" {
#include "access/relation.h"
#include "catalog/partition.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace hierarchy::graph {
namespace {

// Empty unless the source is a table, and each part of the key a bare column of it.
Array<AttrNumber> key_columns(const sql::Source& source, const links::Association& association,
                              sql::Expression links::KeyPart::*side) {
    Array<AttrNumber> columns;
    for (const links::KeyPart& part : association.parts) {
        const sql::Column* column = source.column_of(part.*side);
        if (column == nullptr || !OidIsValid(source.relation())) {
            return {};
        }
        columns.add(get_attnum(source.relation(), column->name));
    }
    return columns;
}

// A temporal foreign key does not count, since it compares its last column by overlap.
Array<const ForeignKeyCacheInfo*> foreign_keys_on(Oid table, std::span<const AttrNumber> columns) {
    Relation opened = relation_open(table, AccessShareLock);
    const auto* all = static_cast<const List*>(copyObjectImpl(RelationGetFKeyList(opened)));
    relation_close(opened, NoLock);
    Array<const ForeignKeyCacheInfo*> found;
    for (const auto* key : items_of<ForeignKeyCacheInfo>(all)) {
        if (std::ranges::is_permutation(std::span(key->conkey).first(key->nkeys), columns) &&
            get_mergejoin_opfamilies(key->conpfeqop[key->nkeys - 1]) != NIL) {
            found.add(key);
        }
    }
    return found;
}

const List* tables_above(Oid table) {
    return get_rel_relispartition(table) ? get_partition_ancestors(table) : NIL;
}

// A partition of a tree's table holds a tree of its own. The other partitions' rows are no nodes of
// it, since their links are not among its rows.
Oid nodes_of(const ForeignKeyCacheInfo& key) {
    return list_member_oid(tables_above(key.conrelid), key.confrelid) ? key.conrelid
                                                                      : key.confrelid;
}

// A foreign key to a partitioned table has a copy for each partition.
bool is_copy_for_partition(const ForeignKeyCacheInfo& key,
                           std::span<const ForeignKeyCacheInfo* const> all) {
    const List* above = tables_above(key.confrelid);
    return std::ranges::any_of(all, [&](const ForeignKeyCacheInfo* other) {
        return list_member_oid(above, other->confrelid);
    });
}

}  // namespace

std::optional<Reference> find_reference(const sql::Source& source,
                                        const links::Association& association,
                                        sql::Expression links::KeyPart::*side, Oid table) {
    const Array<AttrNumber> columns = key_columns(source, association, side);
    if (columns.empty()) {
        return std::nullopt;
    }
    const auto keys = foreign_keys_on(source.relation(), columns);
    const ForeignKeyCacheInfo* found = nullptr;
    for (const ForeignKeyCacheInfo* key : keys) {
        if (OidIsValid(table) ? key->confrelid != table && nodes_of(*key) != table
                              : is_copy_for_partition(*key, keys)) {
            continue;
        }
        if (found != nullptr && nodes_of(*found) != nodes_of(*key)) {
            ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
                    errmsg("the parent key references both \"%s\" and \"%s\"",
                           get_rel_name(nodes_of(*found)), get_rel_name(nodes_of(*key))),
                    errhint("Name the table of the nodes, as in nodes => %s.",
                            quote_literal_cstr(pg::as_text(nodes_of(*found), REGCLASSOID))));
        }
        found = key;
    }
    if (found == nullptr) {
        return std::nullopt;
    }
    const auto own = std::span(found->conkey).first(found->nkeys);
    Array<AttrNumber> referenced;
    for (const AttrNumber column : columns) {
        referenced.add(found->confkey[std::ranges::find(own, column) - own.begin()]);
    }
    return Reference{nodes_of(*found), links::column_names(found->confrelid, referenced)};
}

bool has_unique_node_id(const sql::Source& source, const links::Association& association) {
    const Array<AttrNumber> columns = key_columns(source, association, &links::KeyPart::node);
    if (columns.empty()) {
        return false;
    }
    Relation opened = relation_open(source.relation(), AccessShareLock);
    const List* indexes = RelationGetIndexList(opened);
    relation_close(opened, NoLock);
    bool is_unique = false;
    for (const Oid index : oids_of(indexes)) {
        HeapTuple tuple = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
        if (!HeapTupleIsValid(tuple)) {
            continue;  // It has been dropped concurrently.
        }
        const auto* form = reinterpret_cast<Form_pg_index>(GETSTRUCT(tuple));
        const auto is_in_key = [&](int16 column) {
            return std::ranges::count(columns, column) > 0;
        };
        if (form->indisunique && form->indisvalid &&
            heap_attisnull(tuple, Anum_pg_index_indpred, nullptr) &&
            std::all_of(form->indkey.values, form->indkey.values + form->indnkeyatts, is_in_key)) {
            is_unique = true;
        }
        ReleaseSysCache(tuple);
    }
    return is_unique;
}

}  // namespace hierarchy::graph
