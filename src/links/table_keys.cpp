#include "links/table_keys.h"

extern "C" {
#include "access/relation.h"
#include "catalog/partition.h"
#include "catalog/pg_constraint.h"
#include "parser/parsetree.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace hierarchy::links {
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
        Array<AttrNumber> columns;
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
Array<ForeignKey> foreign_keys_to_itself(Oid relation) {
    const List* selves = lappend_oid(
        get_rel_relispartition(relation) ? get_partition_ancestors(relation) : NIL, relation);
    Relation opened = relation_open(relation, AccessShareLock);
    const auto* all = static_cast<const List*>(copyObjectImpl(RelationGetFKeyList(opened)));
    relation_close(opened, NoLock);

    Array<ForeignKey> keys;
    for (const auto* info : items_of<ForeignKeyCacheInfo>(all)) {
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
Array<ForeignKey> preferred(Oid relation, const Array<ForeignKey>& keys) {
    Array<ForeignKey> named;
    for (const ForeignKey& key : keys) {
        if (has(key.parent, get_attnum(relation, "parent_id"))) {
            named.add(key);
        }
    }
    return named.empty() ? keys : named;
}

std::optional<TableKeys> only_one(Oid relation, const Array<ForeignKey>& candidates) {
    const Array<ForeignKey> keys = preferred(relation, candidates);
    if (keys.size() > 1) {
        const auto describe = [&](int i) {
            return psprintf(
                "%s, from (%s) to (%s)", quote_identifier(get_constraint_name(keys[i].constraint)),
                column_names(relation, keys[i].parent), column_names(relation, keys[i].node));
        };
        ereport(
            ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
            errmsg("table \"%s\" has more than one foreign key to itself", get_rel_name(relation)),
            errdetail("They are %s.", sql::join(keys.count(), "; ", describe)),
            errhint("Name the keys, as in node_id => %s, parent_id => %s.",
                    quote_literal_cstr(column_names(relation, keys[0].node)),
                    quote_literal_cstr(column_names(relation, keys[0].parent))));
    }
    return keys.empty() ? std::nullopt : std::optional<TableKeys>(keys[0]);
}

// A source that is one relation, whose columns an alias may have renamed.
class Table {
public:
    Table(sql::Source& source, const RangeTblEntry& entry) : source_(source), entry_(entry) {}

    [[nodiscard]] KeyArguments complete(KeyArguments given) const {
        if (given.parent_id != nullptr) {
            return with_parent(given.parent_id);
        }
        return arguments(
            given.node_id == nullptr
                ? table_keys(entry_.relid)
                : foreign_key(&TableKeys::node, source_.expressions("node_id", given.node_id)),
            given);
    }

private:
    [[nodiscard]] KeyArguments with_parent(const char* parent_id) const {
        const auto parts = source_.expressions("parent_id", parent_id);
        if (const auto keys = foreign_key(&TableKeys::parent, parts)) {
            return arguments(keys, {});
        }
        Array<AttrNumber> node;
        if (parts.size() == 1) {
            node = referenced_through(parts[0]);
        }
        if (node.empty()) {
            node = primary_key(entry_.relid);
        }
        const bool fits = node.size() == parts.size() && !std::ranges::equal(node, numbers(parts));
        return {fits ? names(node) : nullptr, parent_id};
    }

    [[nodiscard]] const char* name(AttrNumber column) const {
        return strVal(list_nth(entry_.eref->colnames, column - 1));
    }

    [[nodiscard]] const char* names(const Array<AttrNumber>& columns) const {
        return sql::join(columns.count(), ", ",
                         [&](int i) { return quote_identifier(name(columns[i])); });
    }

    [[nodiscard]] AttrNumber number(const sql::Column& column) const {
        AttrNumber found = 1;
        while (!same_text(name(found), column.name)) {
            ++found;
        }
        return found;
    }

    // Empty unless each part is a bare column.
    [[nodiscard]] Array<AttrNumber> numbers(std::span<const sql::Expression> parts) const {
        Array<AttrNumber> columns;
        for (const sql::Expression& part : parts) {
            const sql::Column* column = source_.column_of(part);
            if (column == nullptr) {
                return {};
            }
            columns.add(number(*column));
        }
        return columns;
    }

    [[nodiscard]] std::optional<TableKeys> foreign_key(
        Array<AttrNumber> TableKeys::*side, std::span<const sql::Expression> parts) const {
        const Array<AttrNumber> columns = numbers(parts);
        return columns.empty() ? std::nullopt : foreign_key_with(entry_.relid, side, columns);
    }

    // An expression such as nullif(boss, code) refers to what the foreign key in it does.
    [[nodiscard]] Array<AttrNumber> referenced_through(const sql::Expression& parent) const {
        const Bitmapset* read = source_.columns_read_by(parent.sql);
        for (const int i : members_of(read)) {
            const auto keys =
                foreign_key(&TableKeys::parent, {&source_.columns()[i].expression, 1});
            if (keys.has_value() && keys->node.size() == 1) {
                return keys->node;
            }
        }
        return {};
    }

    [[nodiscard]] KeyArguments arguments(const std::optional<TableKeys>& keys,
                                         KeyArguments otherwise) const {
        return keys.has_value() ? KeyArguments{names(keys->node), names(keys->parent)} : otherwise;
    }

    sql::Source& source_;
    const RangeTblEntry& entry_;
};

KeyArguments from_constraints(sql::Source& source, KeyArguments given) {
    const Query* query = source.analyze("");
    auto* item = static_cast<Node*>(linitial(query->jointree->fromlist));
    const RangeTblEntry* entry = IsA(item, RangeTblRef)
                                     ? rt_fetch(castNode(RangeTblRef, item)->rtindex, query->rtable)
                                     : nullptr;
    return entry != nullptr && entry->rtekind == RTE_RELATION
               ? Table(source, *entry).complete(given)
               : given;
}

}  // namespace

std::optional<TableKeys> table_keys(Oid relation) {
    AttrNumber node = get_attnum(relation, "node_id");
    const AttrNumber parent = get_attnum(relation, "parent_id");
    if (node == InvalidAttrNumber || parent == InvalidAttrNumber) {
        if (const auto keys = only_one(relation, foreign_keys_to_itself(relation))) {
            return keys;
        }
        const Array<AttrNumber> primary = primary_key(relation);
        if (parent == InvalidAttrNumber || primary.size() != 1 || primary[0] == parent) {
            return std::nullopt;
        }
        node = primary[0];
    }
    TableKeys keys;
    keys.node.add(node);
    keys.parent.add(parent);
    return keys;
}

std::optional<TableKeys> first_of_rival_keys(Oid relation) {
    if (get_attnum(relation, "node_id") != InvalidAttrNumber &&
        get_attnum(relation, "parent_id") != InvalidAttrNumber) {
        return std::nullopt;
    }
    const Array<ForeignKey> keys = preferred(relation, foreign_keys_to_itself(relation));
    return keys.size() > 1 ? std::optional<TableKeys>(keys[0]) : std::nullopt;
}

const char* column_names(Oid relation, std::span<const AttrNumber> columns) {
    return sql::join(static_cast<int>(columns.size()), ", ", [&](int i) {
        return quote_identifier(get_attname(relation, columns[i], false));
    });
}

std::optional<TableKeys> foreign_key_with(Oid relation, Array<AttrNumber> TableKeys::*side,
                                          std::span<const AttrNumber> columns) {
    Array<ForeignKey> exact;
    Array<ForeignKey> wider;
    for (const ForeignKey& key : foreign_keys_to_itself(relation)) {
        const Array<AttrNumber>& own = key.*side;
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

Array<AttrNumber> primary_key(Oid relation) {
    Array<AttrNumber> columns;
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

bool has_default_keys(sql::Source& source) {
    if (source.find("node_id") != nullptr && source.find("parent_id") != nullptr) {
        return true;
    }
    const KeyArguments found = from_constraints(source, {});
    return found.node_id != nullptr && found.parent_id != nullptr;
}

KeyArguments complete_keys(sql::Source& source, KeyArguments given) {
    const auto lacks = [&](const char* argument, const char* text) {
        return text == nullptr && source.find(argument) == nullptr;
    };
    if (lacks("node_id", given.node_id) || lacks("parent_id", given.parent_id)) {
        given = from_constraints(source, given);
    }
    const auto or_column = [&](const char* argument, const char* text) {
        if (lacks(argument, text)) {
            ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                    errmsg("source has no column \"%s\"", argument),
                    errhint("Name the keys, as in node_id => 'id', parent_id => 'manager_id'."));
        }
        return text != nullptr ? text : argument;
    };
    return {or_column("node_id", given.node_id), or_column("parent_id", given.parent_id)};
}

}  // namespace hierarchy::links
