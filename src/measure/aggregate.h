// Calls an aggregate's functions as the executor does, on states that the caller keeps.
#pragma once

#include "measure/measure.h"

namespace hierarchy::measure {

struct State {
    Datum value = 0;
    bool is_null = true;
    bool is_spoilt = false;  // a strict function returned NULL, so it stays NULL
    bool exists = false;     // false in a place that holds no state
};

class Aggregate {
public:
    // Checks the privileges to run it.
    Aggregate(const pg::Call& call, const Measure& measure);

    [[nodiscard]] const Measure& measure() const { return *measure_; }

    State start();

    // Whether merging two fresh states gives another, as INITCOND = 100 does for a sum. It must
    // have an initial state and be able to combine.
    bool repeats_initial_state();

    // For an ordered-set aggregate whose direct arguments change. The value must last until
    // finish().
    void set_direct_argument(int position, NullableDatum value) {
        if (final_ != nullptr) {
            final_->args[position + 1] = value;
        }
    }

    // Takes in a row, whose columns `get` gives, unless the FILTER rejects it.
    template <typename Get>
    void advance(State& state, Get get) {
        if (measure_->accepts(get)) {
            for (int i = 0; i < measure_->input_count; ++i) {
                transition_->args[i + 1] = get(measure_->columns[i]);
            }
            step(transition_, state);
        }
    }

    void advance(State& state, const rows::RowStore& store, Id row) {
        advance(state, [&](int column) { return store.get(row, column); });
    }

    // Both leave `from` fit for further use.
    void merge(State& into, State& from);
    State copy(State& from);

    // The result may point into the state, and lasts only until the next call.
    NullableDatum finish(State& state, bool keep_state);

    // A copy of a result in the current context, or in an arena.
    [[nodiscard]] NullableDatum keep(NullableDatum result, pg::Arena* arena = nullptr) const;

    // States cannot be freed one by one. Once enough have been dropped, this copies the `live`
    // ones and frees all the others that were made since the last set_aside().
    void collect(std::span<State> live);
    void set_aside();

    // Frees every state.
    void clear();

private:
    FunctionCallInfo prepare(Oid function, Expr* expression, int count);
    void prepare_combining();
    void prepare_final(const pg::Call& call, std::span<Oid> types);
    NullableDatum invoke(FunctionCallInfo function);
    void step(FunctionCallInfo function, State& state);
    Datum own(Datum value);
    Datum deserialize(NullableDatum bytes);
    [[nodiscard]] MemoryContext states() const {
        return node_->curaggcontext->ecxt_per_tuple_memory;
    }
    [[nodiscard]] MemoryContext scratch() const { return node_->tmpcontext->ecxt_per_tuple_memory; }
    ExprContext* renew_states();

    pg::Memory* memory_;
    const Measure* measure_;
    const char* blame_;
    AggState* node_;  // what the functions take for their caller
    FunctionCallInfo transition_ = nullptr;
    FunctionCallInfo combine_ = nullptr;
    FunctionCallInfo final_ = nullptr;
    FunctionCallInfo serialize_ = nullptr;  // only for a user's state of type internal
    FunctionCallInfo deserialize_ = nullptr;
    int16 state_length_ = 0;
    bool is_state_by_value_ = false;
    int16 result_length_ = 0;
    bool is_result_by_value_ = false;
    State initial_;
    ExprContext* aside_ = nullptr;
    std::size_t live_bytes_ = 0;
    unsigned collect_calls_ = 0;
};

// Runs an aggregate over any list of stored rows, from the start each time.
class Recomputed {
public:
    Recomputed(const pg::Call& call, const Measure& measure, const rows::RowStore& store);

    // The result is in the current context.
    NullableDatum over(std::span<const Id> rows);

private:
    pg::Memory* memory_;
    const rows::RowStore* store_;
    Aggregate aggregate_;
    rows::RowOrder order_;
    Array<Id> sorted_;
};

// For count(DISTINCT): each row's value as a number below store.size(), or kNone if it is not
// counted.
std::span<Id> number_values(pg::Memory& memory, const Measure& measure,
                            const rows::RowStore& store);

}  // namespace hierarchy::measure
