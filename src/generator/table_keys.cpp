#include "generator/table_keys.h"

#include "generator/request.h"
#include "sql/sql_text.h"

extern "C" {
#include "access/relation.h"
#include "catalog/partition.h"
#include "catalog/pg_constraint.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace hierarchy::generator {
namespace {

struct ForeignKey : TableKeys {
    Oid constraint;
};

bool has(std::span<const AttrNumber> columns, AttrNumber column) {
    return std::ranges::find(columns, column) != columns.end();
}

// Whether the two pair the same columns, in whatever order.
bool is_same(const TableKeys& one, const TableKeys& other) {
    bool same = one.node.size() == other.node.size();
    for (int i = 0; same && i < one.node.count(); ++i) {
        const AttrNumber* found = std::ranges::find(other.node, one.node[i]);
        same =
            found != other.node.end() && other.parent[found - other.node.begin()] == one.parent[i];
    }
    return same;
}

// The order in which a foreign key lists its columns does not count.
bool comes_first(const ForeignKey& one, const ForeignKey& other) {
    const auto places = [](const TableKeys& key) {
        pg::Array<AttrNumber> columns;
        for (const AttrNumber column : key.parent) {
            columns.add(column);
        }
        std::ranges::sort(columns);
        columns.add(InvalidAttrNumber);
        for (const AttrNumber column : key.node) {
            columns.add(column);
        }
        return columns;
    };
    return std::ranges::lexicographical_compare(places(one), places(other));
}

// A partition's foreign key to the table that it is part of counts too. A temporal foreign key
// does not, since it compares its last column by overlap.
pg::Array<ForeignKey> foreign_keys_to_itself(Oid relation) {
    const List* selves = lappend_oid(
        get_rel_relispartition(relation) ? get_partition_ancestors(relation) : NIL, relation);
    Relation opened = relation_open(relation, AccessShareLock);
    const auto* all = static_cast<const List*>(copyObjectImpl(RelationGetFKeyList(opened)));
    relation_close(opened, NoLock);

    pg::Array<ForeignKey> keys;
    for (int i = 0; i < list_length(all); ++i) {
        const auto* info = list_nth_node(ForeignKeyCacheInfo, all, i);
        if (!list_member_oid(selves, info->confrelid) ||
            get_mergejoin_opfamilies(info->conpfeqop[info->nkeys - 1]) == NIL) {
            continue;
        }
        ForeignKey key{{}, info->conoid};
        for (int part = 0; part < info->nkeys; ++part) {
            key.node.add(
                get_attnum(relation, get_attname(info->confrelid, info->confkey[part], false)));
            key.parent.add(info->conkey[part]);
        }
        if (std::ranges::none_of(keys, [&](const TableKeys& seen) { return is_same(seen, key); })) {
            keys.add(key);
        }
    }
    std::ranges::sort(keys, comes_first);
    return keys;
}

// Those on the column parent_id, or else all.
pg::Array<ForeignKey> preferred(Oid relation, const pg::Array<ForeignKey>& keys) {
    pg::Array<ForeignKey> named;
    for (const ForeignKey& key : keys) {
        if (has(key.parent, get_attnum(relation, kNames[kParentId]))) {
            named.add(key);
        }
    }
    return named.empty() ? keys : named;
}

std::optional<TableKeys> only_one(Oid relation, const pg::Array<ForeignKey>& candidates) {
    const pg::Array<ForeignKey> keys = preferred(relation, candidates);
    if (keys.size() > 1) {
        const auto names = [&](const pg::Array<AttrNumber>& columns) {
            return column_names(relation, columns);
        };
        ereport(
            ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
            errmsg("table \"%s\" has more than one foreign key to itself", get_rel_name(relation)),
            errdetail("They are %s.",
                      pg::join(static_cast<int>(keys.size()), "; ",
                               [&](int i) {
                                   return psprintf(
                                       "%s, from (%s) to (%s)",
                                       quote_identifier(get_constraint_name(keys[i].constraint)),
                                       names(keys[i].parent), names(keys[i].node));
                               })),
            errhint("Name the keys, as in node_id => %s, parent_id => %s.",
                    quote_literal_cstr(names(keys[0].node)),
                    quote_literal_cstr(names(keys[0].parent))));
    }
    return keys.empty() ? std::nullopt : std::optional<TableKeys>(keys[0]);
}

TableKeys pair_of(AttrNumber node, AttrNumber parent) {
    TableKeys keys;
    keys.node.add(node);
    keys.parent.add(parent);
    return keys;
}

}  // namespace

std::optional<TableKeys> table_keys(Oid relation) {
    const AttrNumber node = get_attnum(relation, kNames[kNodeId]);
    const AttrNumber parent = get_attnum(relation, kNames[kParentId]);
    if (node != InvalidAttrNumber && parent != InvalidAttrNumber) {
        return pair_of(node, parent);
    }
    if (const auto keys = only_one(relation, foreign_keys_to_itself(relation))) {
        return keys;
    }
    const pg::Array<AttrNumber> primary = primary_key(relation);
    if (parent != InvalidAttrNumber && primary.size() == 1 && primary[0] != parent) {
        return pair_of(primary[0], parent);
    }
    return std::nullopt;
}

std::optional<TableKeys> first_of_rival_keys(Oid relation) {
    if (get_attnum(relation, kNames[kNodeId]) != InvalidAttrNumber &&
        get_attnum(relation, kNames[kParentId]) != InvalidAttrNumber) {
        return std::nullopt;
    }
    const pg::Array<ForeignKey> keys = preferred(relation, foreign_keys_to_itself(relation));
    return keys.size() > 1 ? std::optional<TableKeys>(keys[0]) : std::nullopt;
}

const char* column_names(Oid relation, std::span<const AttrNumber> columns) {
    return pg::join(static_cast<int>(columns.size()), ", ", [&](int i) {
        return quote_identifier(get_attname(relation, columns[i], false));
    });
}

std::optional<TableKeys> foreign_key_with(Oid relation, pg::Array<AttrNumber> TableKeys::*side,
                                          std::span<const AttrNumber> columns) {
    pg::Array<ForeignKey> exact;
    pg::Array<ForeignKey> wider;
    for (const ForeignKey& key : foreign_keys_to_itself(relation)) {
        const pg::Array<AttrNumber>& own = key.*side;
        if (!std::ranges::all_of(columns, [&](AttrNumber column) { return has(own, column); })) {
            continue;
        }
        if (!std::ranges::is_permutation(own, columns)) {
            wider.add(key);
            continue;
        }
        ForeignKey& ordered = exact.add({{}, key.constraint});
        for (const AttrNumber column : columns) {
            const auto part = std::ranges::find(own, column) - own.begin();
            ordered.node.add(key.node[part]);
            ordered.parent.add(key.parent[part]);
        }
    }
    return only_one(relation, exact.empty() ? wider : exact);
}

pg::Array<AttrNumber> primary_key(Oid relation) {
    pg::Array<AttrNumber> columns;
    Oid constraint = InvalidOid;
    if (get_primary_key_attnos(relation, true, &constraint) == nullptr) {
        return columns;
    }
    // Unlike that set, the index has the columns in their order.
    HeapTuple tuple =
        SearchSysCache1(INDEXRELID, ObjectIdGetDatum(get_constraint_index(constraint)));
    if (!HeapTupleIsValid(tuple)) {
        elog(ERROR, "cache lookup failed for the index of constraint %u", constraint);
    }
    const auto* index = reinterpret_cast<Form_pg_index>(GETSTRUCT(tuple));
    for (int i = 0; i < index->indnkeyatts; ++i) {
        columns.add(index->indkey.values[i]);
    }
    ReleaseSysCache(tuple);
    return columns;
}

}  // namespace hierarchy::generator
