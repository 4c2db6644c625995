#include "links/keyed_rows.h"

namespace hierarchy::links {

KeyedRows::KeyedRows(const pg::Call& call, const SourceQueries& queries, const Periods* periods)
    : call_(&call),
      queries_(&queries),
      periods_(periods),
      store_(make<rows::RowStore>(call.memory, queries.columns())),
      index_(call.memory, store_, queries.node_columns(), queries.key_types(),
             queries.definition().association.null_parts),
      nulls_of_root_(queries.definition().association.null_parts == rows::NullParts::kVoidKey
                         ? 1
                         : queries.parent_columns().size()),
      keys_(call.memory),
      is_start_(call.memory) {}

void KeyedRows::add_all() {
    bool has_roots = false;
    queries_->whole().run(*call_, {}, [&](TupleTableSlot* row) {
        const bool is_start = starts(row);
        has_roots = has_roots || is_start;
        add(row, is_start);
        return true;
    });
    lacks_roots_ = received_ > 0 && !has_roots;
    call_->note({pg::ReadMethod::kWhole, received_, call_->whole_for});
}

void KeyedRows::name_keys() {
    if (keys_.size() < store_.size()) {
        keys_.resize(store_.size());
        if (queries_->key_types().size() == 1) {
            dense_ = rows::DenseIndex::build(call_->memory, store_, queries_->node_columns()[0],
                                             queries_->key_types()[0]);
        }
        dense_.has_value() ? dense_->name_keys(keys_) : index_.add(0, keys_);
    }
}

Id KeyedRows::find(const NullableDatum* key) {
    name_keys();
    return dense_.has_value() ? dense_->find(*key) : index_.find(key);
}

Loaded KeyedRows::finish(Id first_child) {
    name_keys();
    const std::span<Id> parents(static_cast<Id*>(call_->memory.take(store_.size() * sizeof(Id))),
                                store_.size());
    std::fill_n(parents.begin(), first_child, kNone);
    if (dense_.has_value()) {
        dense_->find(queries_->parent_columns()[0], first_child, parents.subspan(first_child));
        dense_->free();
    } else {
        index_.find(queries_->parent_columns(), first_child, parents.subspan(first_child));
    }
    index_.free();
    pg::report_progress("keys matched", store_.size());
    return {&store_,
            {keys_, parents, is_start_, {}},
            lacks_roots_,
            dense_.has_value() ? dense_->order() : std::span<const Id>()};
}

}  // namespace hierarchy::links
