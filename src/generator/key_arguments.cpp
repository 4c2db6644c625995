#include "generator/key_arguments.h"

#include "generator/request.h"
#include "generator/table_keys.h"

extern "C" {
#include "parser/parsetree.h"
}

namespace hierarchy::generator {
namespace {

// A source that is one relation, whose columns an alias may have renamed.
class Table {
public:
    Table(pg::Source& source, const RangeTblEntry& entry) : source_(source), entry_(entry) {}

    [[nodiscard]] KeyArguments both() const { return arguments(table_keys(entry_.relid), {}); }

    [[nodiscard]] KeyArguments with_node(const char* node_id) const {
        return arguments(
            foreign_key(&TableKeys::node, source_.expressions(kNames[kNodeId], node_id)),
            {node_id, nullptr});
    }

    [[nodiscard]] KeyArguments with_parent(const char* parent_id) const {
        const auto parts = source_.expressions(kNames[kParentId], parent_id);
        if (const auto keys = foreign_key(&TableKeys::parent, parts)) {
            return arguments(keys, {});
        }
        pg::Array<AttrNumber> node;
        if (parts.size() == 1) {
            node = referenced_through(parts[0]);
        }
        if (node.empty()) {
            node = primary_key(entry_.relid);
        }
        const bool fits = node.size() == parts.size() && !std::ranges::equal(node, numbers(parts));
        return {fits ? names(node) : nullptr, parent_id};
    }

private:
    [[nodiscard]] const char* name(AttrNumber column) const {
        return strVal(list_nth(entry_.eref->colnames, column - 1));
    }

    [[nodiscard]] const char* names(const pg::Array<AttrNumber>& columns) const {
        return pg::join(columns.count(), ", ",
                        [&](int i) { return quote_identifier(name(columns[i])); });
    }

    [[nodiscard]] AttrNumber number(const pg::Column& column) const {
        AttrNumber found = 1;
        while (std::strcmp(name(found), column.name) != 0) {
            ++found;
        }
        return found;
    }

    // Empty unless each part is a bare column.
    [[nodiscard]] pg::Array<AttrNumber> numbers(std::span<const pg::Expression> parts) const {
        pg::Array<AttrNumber> columns;
        for (const pg::Expression& part : parts) {
            const pg::Column* column = source_.column_of(part);
            if (column == nullptr) {
                return {};
            }
            columns.add(number(*column));
        }
        return columns;
    }

    [[nodiscard]] std::optional<TableKeys> foreign_key(
        pg::Array<AttrNumber> TableKeys::*side, std::span<const pg::Expression> parts) const {
        const pg::Array<AttrNumber> columns = numbers(parts);
        return columns.empty() ? std::nullopt : foreign_key_with(entry_.relid, side, columns);
    }

    // An expression such as nullif(boss, code) refers to what the foreign key in it does.
    [[nodiscard]] pg::Array<AttrNumber> referenced_through(const pg::Expression& parent) const {
        const Bitmapset* read = source_.columns_read_by(parent.sql);
        for (int i = -1; (i = bms_next_member(read, i)) >= 0;) {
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

    pg::Source& source_;
    const RangeTblEntry& entry_;
};

KeyArguments from_constraints(pg::Source& source, KeyArguments given) {
    const Query* query = source.analyze("");
    auto* item = static_cast<Node*>(linitial(query->jointree->fromlist));
    const RangeTblEntry* entry = IsA(item, RangeTblRef)
                                     ? rt_fetch(castNode(RangeTblRef, item)->rtindex, query->rtable)
                                     : nullptr;
    if (entry == nullptr || entry->rtekind != RTE_RELATION) {
        return given;
    }
    const Table table(source, *entry);
    return given.parent_id != nullptr ? table.with_parent(given.parent_id)
           : given.node_id != nullptr ? table.with_node(given.node_id)
                                      : table.both();
}

}  // namespace

KeyArguments complete_keys(pg::Source& source, KeyArguments given) {
    const auto lacks = [&](Argument argument, const char* text) {
        return text == nullptr && source.find(kNames[argument]) == nullptr;
    };
    if (lacks(kNodeId, given.node_id) || lacks(kParentId, given.parent_id)) {
        given = from_constraints(source, given);
    }
    const auto or_column = [&](Argument argument, const char* text) {
        if (lacks(argument, text)) {
            ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                    errmsg("source has no column \"%s\"", kNames[argument]),
                    errhint("Name the keys, as in node_id => 'id', parent_id => 'manager_id'."));
        }
        return text != nullptr ? text : kNames[argument];
    };
    return {or_column(kNodeId, given.node_id), or_column(kParentId, given.parent_id)};
}

}  // namespace hierarchy::generator
