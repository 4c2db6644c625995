#include "generator/intake.h"

namespace hierarchy::generator {

Intake::Intake(const pg::Call& call, const Reading& reading, const Periods* periods)
    : call_(&call),
      reading_(&reading),
      periods_(periods),
      store_(pg::make<pg::RowStore>(call.memory, reading.columns())),
      index_(call.memory, store_, reading.node_columns(), reading.key_types(),
             reading.definition().association.null_parts),
      nulls_of_root_(reading.definition().association.null_parts == pg::NullParts::kVoidKey
                         ? 1
                         : reading.parent_columns().size()),
      keys_(call.memory),
      is_start_(call.memory) {}

void Intake::add_all() {
    bool has_roots = false;
    reading_->whole().run(*call_, {}, [&](TupleTableSlot* row) {
        const bool is_start = starts(row);
        has_roots = has_roots || is_start;
        add(row, is_start);
        return true;
    });
    lacks_roots_ = received_ > 0 && !has_roots;
    call_->note({pg::ReadMethod::kWhole, received_, call_->whole_for});
}

void Intake::name_keys() {
    if (keys_.size() < store_.size()) {
        keys_.resize(store_.size());
        if (reading_->key_types().size() == 1) {
            dense_ = pg::DenseIndex::build(call_->memory, store_, reading_->node_columns()[0],
                                           reading_->key_types()[0]);
        }
        dense_.has_value() ? dense_->name_keys(keys_) : index_.add(0, keys_);
    }
}

Id Intake::find(const NullableDatum* key) {
    name_keys();
    return dense_.has_value() ? dense_->find(*key) : index_.find(key);
}

Loaded Intake::finish(Id first_child) {
    name_keys();
    const std::span<Id> parents(static_cast<Id*>(call_->memory.take(store_.size() * sizeof(Id))),
                                store_.size());
    std::fill_n(parents.begin(), first_child, kNone);
    if (dense_.has_value()) {
        dense_->find(reading_->parent_columns()[0], first_child, parents.subspan(first_child));
        dense_->free();
    } else {
        index_.find(reading_->parent_columns(), first_child, parents.subspan(first_child));
    }
    index_.free();
    pg::report_progress("keys matched", store_.size());
    return {&store_,
            {keys_, parents, is_start_, {}},
            lacks_roots_,
            dense_.has_value() ? dense_->order() : std::span<const Id>()};
}

}  // namespace hierarchy::generator
