#include "graph/node_numbers.h"

#include "rows/key_values.h"

namespace hierarchy::graph {

const char* show_key(const GraphPlan& plan, const rows::RowStore& nodes, Id row) {
    Array<NullableDatum> parts;
    for (const int column : plan.key_columns) {
        parts.add(nodes.get(row, column));
    }
    return rows::show_key(parts, plan.definition.key_types);
}

NodeNumbers::NodeNumbers(pg::Memory& memory, const GraphPlan& plan, rows::RowStore& nodes)
    : memory_(memory),
      plan_(plan),
      nodes_(nodes),
      first_added_(nodes.size()),
      own_(memory.take_array<Id>(nodes.size())),
      index_(memory, nodes, plan.key_columns, plan.definition.key_types),
      added_(memory, plan.definition.key_types) {
    if (plan.key_columns.size() == 1) {
        dense_ = rows::DenseIndex::build(memory, nodes, plan.key_columns[0],
                                         plan.definition.key_types[0]);
    }
    if (dense_.has_value()) {
        dense_->name_keys(own_);
    } else {
        index_.add(0, own_);
    }
    for (Id row = 0; row < own_.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (own_[row] != row && own_[row] != kNone) {
            ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
                    errmsg("graph has more than one node with the same key"),
                    rows::may_show_keys() ? errdetail("Key %s occurs more than once in \"nodes\".",
                                                      show_key(plan, nodes, row))
                                          : 0,
                    errhint("Pass a source with one row for each node as \"nodes\", and name its "
                            "key in \"node_key\"."));
        }
    }
}

std::span<const Id> NodeNumbers::find(const rows::RowStore& rows, std::span<const int> columns,
                                      Id count) {
    if (&rows == &nodes_ && std::ranges::equal(columns, plan_.key_columns)) {
        return own_.first(count);
    }
    const std::span<Id> numbers = memory_.take_array<Id>(count);
    if (dense_.has_value()) {
        dense_->find(rows, columns[0], 0, numbers);
    } else if (first_added_ > 0) {
        index_.find(rows, columns, 0, numbers);
    }
    Array<NullableDatum> key;
    key.resize(columns.size());
    for (Id row = 0; row < count; ++row) {
        CHECK_FOR_INTERRUPTS();
        if (first_added_ > 0 && numbers[row] != kNone) {
            continue;
        }
        for (std::size_t part = 0; part < columns.size(); ++part) {
            key[part] = rows.get(row, columns[part]);
        }
        const Id added = added_.add(key.data());
        numbers[row] = added == kNone ? kNone : first_added_ + added;
    }
    return numbers;
}

void NodeNumbers::add_rows() {
    Array<NullableDatum> row;
    row.resize(nodes_.column_count());
    std::ranges::fill(row, rows::kNull);
    for (Id added = 0; added < added_.values().size(); ++added) {
        CHECK_FOR_INTERRUPTS();
        for (int part = 0; part < plan_.key_columns.count(); ++part) {
            row[plan_.key_columns[part]] = added_.values().get(added, part);
        }
        nodes_.add(row.data());
    }
}

std::span<const Id> NodeNumbers::finish() {
    index_.free();
    add_rows();

    // Dense keys need no sort. Without a source of nodes, it only now shows whether they are.
    if (nodes_.size() > first_added_ && plan_.key_columns.size() == 1) {
        dense_ = rows::DenseIndex::build(memory_, nodes_, plan_.key_columns[0],
                                         plan_.definition.key_types[0]);
    }
    Array<Id> by_key(memory_);
    by_key.reserve(nodes_.size());
    if (dense_.has_value()) {
        for (const Id row : dense_->rows_by_value()) {
            CHECK_FOR_INTERRUPTS();
            if (row != kNone) {
                by_key.add(row);
            }
        }
        dense_->free();
        return by_key;
    }
    for (Id row = 0; row < nodes_.size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (row >= first_added_ || own_[row] != kNone) {
            by_key.add(row);
        }
    }
    Array<rows::SortColumn> order;
    for (int part = 0; part < plan_.key_columns.count(); ++part) {
        const rows::KeyType& type = plan_.definition.key_types[part];
        order.add({plan_.key_columns[part], type.less, type.collation});
    }
    rows::RowOrder(memory_, nodes_, order).sort(by_key);
    return by_key;
}

}  // namespace hierarchy::graph
