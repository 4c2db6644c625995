#include "generator/intake.h"

namespace hierarchy::generator {

Intake::Intake(const pg::Call& call, const Reading& reading, const Periods* periods)
    : call_(&call),
      reading_(&reading),
      periods_(periods),
      store_(pg::make<pg::RowStore>(call.memory, reading.columns())),
      index_(call.memory, store_, reading.node_columns(), reading.key_types(),
             reading.definition().association.null_parts),
      keys_(call.memory),
      is_start_(call.memory) {}

bool Intake::starts(const TupleTableSlot* row) const {
    if (const int column = reading_->start_column(); column >= 0) {
        return !row->tts_isnull[column] && DatumGetBool(row->tts_values[column]);
    }
    const auto is_null = [&](int column) { return row->tts_isnull[column]; };
    return reading_->definition().association.null_parts == pg::NullParts::kVoidKey
               ? std::ranges::any_of(reading_->parent_columns(), is_null)
               : std::ranges::all_of(reading_->parent_columns(), is_null);
}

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
        index_.add(0, keys_);
    }
}

Id Intake::find(const NullableDatum* key) {
    name_keys();
    return index_.find(key);
}

Loaded Intake::finish(Id first_child) {
    name_keys();
    const std::span<Id> parents(static_cast<Id*>(call_->memory.take(store_.size() * sizeof(Id))),
                                store_.size());
    std::fill_n(parents.begin(), first_child, kNone);
    index_.find(reading_->parent_columns(), first_child, parents.subspan(first_child));
    index_.free();
    pg::report_progress("keys matched", store_.size());
    return {&store_, {keys_, parents, is_start_, {}}, lacks_roots_};
}

}  // namespace hierarchy::generator
