// The keys that a table's own constraints give to a hierarchy over it, for calls that leave out
// node_id or parent_id.
#pragma once

#include "pg/array.h"
#include "sql/source.h"

namespace hierarchy::links {

// Column numbers, in two lists of equal length. parent[i] refers to node[i].
struct TableKeys {
    Array<AttrNumber> node;
    Array<AttrNumber> parent;
};

// The keys of a locked relation when neither is named: its columns node_id and parent_id, or else
// its one foreign key to itself, or else a primary key of one column with the column parent_id.
// Of several foreign keys, the one on the column parent_id wins. Raises if that leaves several.
std::optional<TableKeys> table_keys(Oid relation);

// Where table_keys() would raise: the foreign key whose columns come first in the table.
std::optional<TableKeys> first_of_rival_keys(Oid relation);

// The columns as a list in SQL.
const char* column_names(Oid relation, std::span<const AttrNumber> columns);

// The relation's one foreign key to itself that has these columns on that side, in their order. If
// they are only a part of it, as `boss` is of (tenant, boss), it is returned whole.
std::optional<TableKeys> foreign_key_with(Oid relation, Array<AttrNumber> TableKeys::*side,
                                          std::span<const AttrNumber> columns);

// Empty if there is none.
Array<AttrNumber> primary_key(Oid relation);

struct KeyArguments {
    const char* node_id;
    const char* parent_id;
};

// Whether complete_keys() would find both. Raises for rival foreign keys, as that does.
bool has_default_keys(sql::Source& source);

// One that is null becomes the source's column of that name, or else what the constraints of the
// source's table say. Raises if neither gives it.
KeyArguments complete_keys(sql::Source& source, KeyArguments given);

}  // namespace hierarchy::links
