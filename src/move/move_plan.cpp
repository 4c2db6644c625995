#include "move/move_plan.h"

#include "links/table_rows.h"

extern "C" {
#include "catalog/partition.h"
#include "utils/ruleutils.h"
}

namespace hierarchy::move {
namespace {

using links::KeyPart;

const char* parameter(int number) {
    return psprintf("$%d", number);
}

int index_of(ListOrder order) {
    return (order.is_backward ? 4 : 0) + (order.is_from_position ? 2 : 0) +
           (order.breaks_ties ? 1 : 0);
}

const sql::Column& require_column(const sql::Source& source, const sql::Expression& expression,
                                  const char* argument) {
    const sql::Column* column = source.column_of(expression);
    if (column == nullptr) {
        pg::refuse_argument(psprintf("argument \"%s\" must name columns, but has the expression %s",
                                     argument, expression.sql));
    }
    return *column;
}

}  // namespace

MovePlan::MovePlan(const pg::Call& call) {
    const char* name = links::table_of(call.arguments, nullptr);
    source_ = &open_source(call, "source", name);
    relation = source_->relation();
    read_keys(call);
    read_position(call);

    for (const Oid type : {positions->base_type(), Oid{INT8OID}, Oid{BOOLOID}}) {
        types_.add(type);
    }
    for (int key = 0; key < 3; ++key) {
        for (const rows::KeyType& part : key_types) {
            types_.add(part.type);
        }
    }
    by_node_ = &source_->select(columns, psprintf("WHERE %s", has_key(&KeyPart::node, kNode)),
                                {.extra_types = types_});
    prepare_list(false);
    prepare_list(true);
    prepare_writes(name);
}

void MovePlan::read_keys(const pg::Call& call) {
    keys_ = links::Association::of_keys(*source_, call.arguments.text("node_id"),
                                        call.arguments.text("parent_id"));
    for (int i = 0; i < keys_.parts.count(); ++i) {
        const KeyPart& part = keys_.parts[i];
        require_column(*source_, part.node, "node_id");
        require_column(*source_, part.parent, "parent_id");
        key_types.add(part.type);
        node_columns.add(columns.add_key(part.node.cast_to(part.type.type)));
        parent_columns.add(columns.add_key(part.parent.cast_to(part.type.type)));
        if (!is_shared(i)) {
            own_parts_.add(i);
        }
    }
    if (own_parts_.empty()) {
        pg::refuse_argument("node_id and parent_id must not be the same columns");
    }
    for (const int i : own_parts_) {
        const sql::Expression& written = keys_.parts[i].parent;
        if (std::ranges::any_of(keys_.parts,
                                [&](const KeyPart& part) { return part.node.is(written); })) {
            pg::refuse_argument(psprintf(
                "column %s must be in the same place in node_id and parent_id", written.sql));
        }
    }

    const sql::Expression& parent = keys_.parts[own_parts_[0]].parent;
    table = stored_column(relation, source_->column_of(parent)->name).table;
    const List* above = get_partition_ancestors(table);
    family = above == NIL ? table : llast_oid(above);
}

void MovePlan::read_position(const pg::Call& call) {
    const char* text = call.arguments.text("position_column");
    const sql::Column* column =
        text == nullptr ? source_->find("position")
                        : &require_column(*source_, source_->expression("position_column", text),
                                          "position_column");
    if (column == nullptr) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("source has no column \"position\""),
                errhint("Name the column that orders siblings, as in position_column => "
                        "'sort_order'."));
    }
    position_ = column->expression;
    if (std::ranges::any_of(keys_.parts, [&](const KeyPart& part) {
            return part.node.is(position_) || part.parent.is(position_);
        })) {
        pg::refuse_argument(
            psprintf("position column %s must not be a part of a key", position_.sql));
    }
    positions.emplace(position_, stored_column(relation, column->name));
    position_column = columns.add_key(position_);
}

const char* MovePlan::has_key(sql::Expression KeyPart::*side, int first) const {
    return sql::join(key_types.count(), " AND ",
                     [&](int i) { return keys_.parts[i].equals(side, parameter(first + i)); });
}

const char* MovePlan::is_root() const {
    const char* condition = psprintf("(%s)", sql::join(own_parts_.count(), " OR ", [&](int i) {
                                         return psprintf("%s IS NOT DISTINCT FROM NULL",
                                                         keys_.parts[own_parts_[i]].parent.sql);
                                     }));
    for (int i = 0; i < key_types.count(); ++i) {
        if (is_shared(i)) {
            condition =
                psprintf("%s AND %s", condition,
                         keys_.parts[i].equals(&KeyPart::parent, parameter(list_parameter() + i)));
        }
    }
    return condition;
}

// An index on the parent key and the position gives this order, unless it breaks ties.
const char* MovePlan::order_by(bool is_roots, ListOrder order) const {
    Array<const char*> items;
    const auto add = [&](const char* expression) {
        items.add(psprintf("%s%s", expression, order.is_backward ? " DESC" : ""));
    };
    // A bare name would mean the select list's column, which may have been cast.
    const auto qualified = [&](sql::Expression column) {
        column.sql = psprintf("%s.%s", quote_identifier(source_->alias()), column.sql);
        return column;
    };
    // The planner does not see that a column which is NULL is constant.
    if (const KeyPart& first = keys_.parts[own_parts_[0]];
        is_roots && own_parts_.size() == 1 && OidIsValid(first.type.less)) {
        add(qualified(first.parent).sql);
    }
    add(qualified(position_).sql);
    for (const KeyPart& part : keys_.parts) {
        if (!order.breaks_ties || !OidIsValid(part.type.less)) {
            continue;
        }
        const char* node = qualified(part.node).cast_to(part.type.type).sql;
        const Oid collation = part.type.collation;
        add(OidIsValid(collation)
                ? psprintf("%s COLLATE %s", node, generate_collation_name(collation))
                : node);
    }
    return sql::join(items.count(), ", ", [&](int i) { return items[i]; });
}

// The server is asked to plan a statement only when it is first run.
void MovePlan::prepare_list(bool is_roots) {
    ListStatements& statements = lists_[is_roots ? 1 : 0];
    const char* in_list = is_roots ? is_root() : has_key(&KeyPart::parent, list_parameter());
    for (const bool is_backward : {false, true}) {
        for (const bool is_from_position : {false, true}) {
            const char* bound = is_backward ? "" : psprintf("AND %s IS NOT NULL", position_.sql);
            if (is_from_position) {
                bound = psprintf("AND %s OPERATOR(pg_catalog.%s) $%d", position_.sql,
                                 is_backward ? "<=" : ">=", kPosition);
            }
            for (const bool breaks_ties : {false, true}) {
                const ListOrder order{is_backward, is_from_position, breaks_ties};
                statements.in_order[index_of(order)] =
                    &source_->select(columns,
                                     psprintf("WHERE %s %s ORDER BY %s LIMIT $%d", in_list, bound,
                                              order_by(is_roots, order), kLimit),
                                     {.extra_types = types_});
            }
        }
    }
    sql::SelectList count;
    count.add({"pg_catalog.count(*)", INT8OID});
    statements.length =
        &source_->select(count, psprintf("WHERE %s", in_list), {.extra_types = types_});
}

// The CASE also keeps the planner from finding the row through its list, which may be long.
void MovePlan::prepare_writes(const char* name) {
    const auto update = [&](const char* parent_key) {
        const char* command =
            psprintf("UPDATE %s SET %s%s = $%d WHERE %s AND CASE WHEN $%d THEN %s ELSE %s END",
                     name, parent_key, position_.sql, kPosition, has_key(&KeyPart::node, kNode),
                     kIsRoots, is_root(), has_key(&KeyPart::parent, list_parameter()));
        return &make<sql::Command>(command, types_);
    };
    set_position_ = update("");
    set_list_ = update(sql::join(own_parts_.count(), "", [&](int i) {
        const int part = own_parts_[i];
        return psprintf("%s = $%d, ", keys_.parts[part].parent.sql, new_list_parameter() + part);
    }));
}

const sql::Statement& MovePlan::in_list(Key list, ListOrder order) const {
    return *lists_[has_null_part(list) ? 1 : 0].in_order[index_of(order)];
}

const sql::Statement& MovePlan::length_of(Key list) const {
    return *lists_[has_null_part(list) ? 1 : 0].length;
}

Array<pg::Parameter> MovePlan::bind(const Bindings& bindings) const {
    Array<pg::Parameter> parameters;
    const auto add = [&](NullableDatum value) {
        parameters.add({types_[parameters.size()], value.value, value.isnull});
    };
    add(bindings.position);
    add(bindings.limit);
    add(rows::boolean(has_null_part(bindings.list)));
    for (const Key key : {bindings.node, bindings.list, bindings.new_list}) {
        for (std::size_t i = 0; i < key_types.size(); ++i) {
            add(key.empty() ? rows::kNull : key[i]);
        }
    }
    return parameters;
}

}  // namespace hierarchy::move
