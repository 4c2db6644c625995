// An aggregate's functions expect to be called by the executor's Agg node, which keeps one state
// for each group. A roll-up needs a state for each node, and must merge and copy states. So this
// file fakes as much of an Agg node as those functions look at, and calls them itself. A state
// always lies in this object's memory, never in the row that it was made from.
#include "measure/aggregate.h"

#include "pg/blame.h"
#include "rows/key_index.h"

extern "C" {
#include "executor/nodeAgg.h"
#include "parser/parse_agg.h"
#include "parser/parse_coerce.h"
#include "utils/expandeddatum.h"
}

namespace hierarchy::measure {

Aggregate::Aggregate(const pg::Call& call, const Measure& measure)
    : memory_(&call.memory), measure_(&measure), blame_(measure.blame), node_(makeNode(AggState)) {
    const Functions& functions = measure.functions;
    Aggref* reference = measure.call;
    pg::check_execute(reference->aggfnoid, OBJECT_AGGREGATE);
    call.memory.in_use().add_type(functions.state_type);
    get_typlenbyval(functions.state_type, &state_length_, &is_state_by_value_);
    get_typlenbyval(measure.result.type, &result_length_, &is_result_by_value_);

    // The parts of an Agg node that AggCheckCallContext() and its companions look at.
    node_->tmpcontext = CreateStandaloneExprContext();
    node_->curpertrans = &make<AggStatePerTransData>();
    node_->curpertrans->aggref = reference;
    renew_states();

    std::array<Oid, FUNC_MAX_ARGS> types{};
    const int count = get_aggregate_argtypes(reference, types.data());
    Expr* expression = nullptr;
    build_aggregate_transfn_expr(types.data(), count, list_length(reference->aggdirectargs),
                                 reference->aggvariadic, functions.state_type,
                                 reference->inputcollid, functions.transition, InvalidOid,
                                 &expression, nullptr);
    transition_ = prepare(functions.transition, expression, measure.input_count + 1);
    if (measure.can_combine()) {
        prepare_combining();
    }
    if (OidIsValid(functions.final)) {
        prepare_final(call, std::span(types).first(count));
    }

    initial_.exists = true;
    if (functions.initial_state != nullptr) {
        Oid input = InvalidOid;
        Oid parameter = InvalidOid;
        getTypeInputInfo(functions.state_type, &input, &parameter);
        initial_.value =
            OidInputFunctionCall(input, pstrdup(functions.initial_state), parameter, -1);
        initial_.is_null = false;
    } else if (transition_->flinfo->fn_strict &&
               (measure.input_count == 0 ||
                !IsBinaryCoercible(measure.arguments[0].type, functions.state_type))) {
        ereport(ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
                errmsg("aggregate %s needs to have compatible input type and transition type",
                       get_func_name(reference->aggfnoid)));
    }
}

FunctionCallInfo Aggregate::prepare(Oid function, Expr* expression, int count) {
    pg::check_execute(function, OBJECT_FUNCTION, measure_->functions.owner);
    return make_call_info(function, expression, count, measure_->call->inputcollid, as_node(node_));
}

// The server's own combine functions are known to copy what they take from their second state. A
// user's has only ever been given one that went through serialization, so it gets the same here.
void Aggregate::prepare_combining() {
    const Functions& functions = measure_->functions;
    std::array types{functions.state_type, functions.state_type};
    Expr* expression = nullptr;
    build_aggregate_transfn_expr(types.data(), 1, 0, false, functions.state_type,
                                 measure_->call->inputcollid, functions.combine, InvalidOid,
                                 &expression, nullptr);
    combine_ = prepare(functions.combine, expression, 2);
    if (functions.state_type == INTERNALOID && !measure_->is_built_in()) {
        build_aggregate_serialfn_expr(functions.serialize, &expression);
        serialize_ = prepare(functions.serialize, expression, 1);
        build_aggregate_deserialfn_expr(functions.deserialize, &expression);
        deserialize_ = prepare(functions.deserialize, expression, 2);
    }
}

void Aggregate::prepare_final(const pg::Call& call, std::span<Oid> types) {
    const Functions& functions = measure_->functions;
    const int direct_count = list_length(measure_->call->aggdirectargs);
    const int count =
        1 + (functions.final_takes_extra ? static_cast<int>(types.size()) : direct_count);
    Expr* expression = nullptr;
    build_aggregate_finalfn_expr(types.data(), count, functions.state_type, measure_->result.type,
                                 measure_->call->inputcollid, functions.final, &expression);
    final_ = prepare(functions.final, expression, count);
    std::fill_n(final_->args, count, rows::kNull);
    if (measure_->direct_arguments == nullptr) {
        return;
    }
    measure_->direct_arguments->run(call, {}, [&](TupleTableSlot* row) {
        pg::in_context(memory_->context(), [&] {
            for (int i = 0; i < direct_count; ++i) {
                const auto* column = TupleDescAttr(row->tts_tupleDescriptor, i);
                if (!row->tts_isnull[i]) {
                    final_->args[i + 1] = {
                        datumCopy(row->tts_values[i], column->attbyval, column->attlen), false};
                }
            }
        });
        return true;
    });
}

ExprContext* Aggregate::renew_states() {
    ExprContext* fresh = nullptr;
    pg::in_context(memory_->context(), [&] { fresh = CreateStandaloneExprContext(); });
    return std::exchange(node_->curaggcontext, fresh);
}

Datum Aggregate::own(Datum value) {
    if (!is_state_by_value_) {
        pg::in_context(states(), [&] { value = datumCopy(value, false, state_length_); });
    }
    return value;
}

State Aggregate::start() {
    State state = initial_;
    if (!state.is_null) {
        state.value = own(state.value);
    }
    return state;
}

bool Aggregate::repeats_initial_state() {
    State twice = start();
    State other = start();
    merge(twice, other);
    return twice.is_null ||
           !datum_image_eq(twice.value, initial_.value, is_state_by_value_, state_length_);
}

inline NullableDatum Aggregate::invoke(FunctionCallInfo function) {
    function->isnull = false;
    MemoryContext previous = MemoryContextSwitchTo(scratch());
    Datum value = 0;
    pg::with_blame({blame_, nullptr}, [&] { value = FunctionCallInvoke(function); });
    MemoryContextSwitchTo(previous);
    return {function->isnull ? 0 : value, function->isnull};
}

void Aggregate::step(FunctionCallInfo function, State& state) {
    const bool is_strict = function->flinfo->fn_strict;
    if (is_strict) {
        if (state.is_spoilt || std::any_of(function->args + 1, function->args + function->nargs,
                                           [](NullableDatum input) { return input.isnull; })) {
            return;
        }
        if (state.is_null) {
            state = {own(function->args[1].value), false, false, true};
            return;
        }
    }
    function->args[0] = {state.value, state.is_null};
    NullableDatum next = invoke(function);
    if (!is_state_by_value_ && next.value != state.value) {
        const bool is_in_place =
            DatumIsReadWriteExpandedObject(next.value, next.isnull, state_length_) &&
            MemoryContextGetParent(DatumGetEOHP(next.value)->eoh_context) == states();
        if (!next.isnull && !is_in_place) {
            next.value = own(next.value);
        }
        if (DatumIsReadWriteExpandedObject(state.value, state.is_null, state_length_)) {
            DeleteExpandedObject(state.value);
        } else if (!state.is_null) {
            pfree(DatumGetPointer(state.value));
        }
        // A state may double with each row, so a large one cannot wait for the periodic check.
        constexpr std::size_t kLargeState = std::size_t{64} << 10;
        if (state_length_ == -1 && !next.isnull &&
            VARSIZE_ANY(DatumGetPointer(next.value)) > kLargeState) {
            memory_->check();
        }
    }
    // A combine function may make a null pointer of two NULLs, which serialization would follow.
    next.isnull = next.isnull || (next.value == 0 && measure_->functions.state_type == INTERNALOID);
    state = {next.value, next.isnull, is_strict && next.isnull, true};
    if (!scratch()->isReset || scratch()->firstchild != nullptr) {
        MemoryContextReset(scratch());
    }
}

Datum Aggregate::deserialize(NullableDatum bytes) {
    deserialize_->args[0] = bytes;
    return bytes.isnull ? 0 : invoke(deserialize_).value;
}

void Aggregate::merge(State& into, State& from) {
    if (into.is_spoilt || from.is_spoilt) {
        into = {0, true, true, true};
        return;
    }
    if (serialize_ == nullptr || from.is_null) {
        combine_->args[1] = {MakeExpandedObjectReadOnly(from.value, from.is_null, state_length_),
                             from.is_null};
        step(combine_, into);
        return;
    }
    serialize_->args[0] = {from.value, false};
    NullableDatum bytes = invoke(serialize_);
    pg::in_context(states(),
                   [&] { bytes.value = bytes.isnull ? 0 : datumCopy(bytes.value, false, -1); });
    // Nothing says that a state may be used after it was serialized, so `from` is built anew.
    from = {.exists = true};
    for (State* state : {&into, &from}) {
        const Datum value = deserialize(bytes);
        combine_->args[1] = {value, value == 0};
        step(combine_, *state);
    }
}

State Aggregate::copy(State& from) {
    State result = from;
    if (!from.is_null && measure_->functions.state_type == INTERNALOID) {
        result = {.exists = true};
        merge(result, from);
    } else if (!from.is_null) {
        result.value = own(from.value);
    }
    return result;
}

NullableDatum Aggregate::finish(State& state, bool keep_state) {
    const State used = keep_state && measure_->functions.final_modifies ? copy(state) : state;
    const NullableDatum value{MakeExpandedObjectReadOnly(used.value, used.is_null, state_length_),
                              used.is_null};
    if (final_ == nullptr) {
        return value;
    }
    final_->args[0] = value;
    MemoryContextReset(scratch());
    if (final_->flinfo->fn_strict &&
        std::any_of(final_->args, final_->args + final_->nargs,
                    [](NullableDatum input) { return input.isnull; })) {
        return rows::kNull;
    }
    return invoke(final_);
}

NullableDatum Aggregate::keep(NullableDatum result, pg::Arena* arena) const {
    if (!result.isnull && !is_result_by_value_) {
        result.value = arena != nullptr ? arena->copy(result.value, result_length_)
                                        : datumCopy(result.value, false, result_length_);
    }
    return result;
}

void Aggregate::collect(std::span<State> live) {
    constexpr unsigned kCallsPerLook = 16;
    constexpr std::size_t kLeastGarbage = std::size_t{32} << 10;
    memory_->step();
    if (++collect_calls_ % kCallsPerLook != 0 ||
        MemoryContextMemAllocated(states(), true) <
            kLeastGarbage + 2 * live_bytes_ + live.size_bytes()) {
        return;
    }
    ExprContext* old = renew_states();
    for (State& state : live) {
        memory_->step();
        state = copy(state);
    }
    FreeExprContext(old, true);
    live_bytes_ = MemoryContextMemAllocated(states(), true);
}

void Aggregate::set_aside() {
    aside_ = renew_states();
}

void Aggregate::clear() {
    ReScanExprContext(node_->curaggcontext);
    if (aside_ != nullptr) {
        FreeExprContext(std::exchange(aside_, nullptr), true);
    }
    live_bytes_ = 0;
}

Recomputed::Recomputed(const pg::Call& call, const Measure& measure, const rows::RowStore& store)
    : memory_(&call.memory),
      store_(&store),
      aggregate_(call, measure),
      order_(call.memory, store, measure.order),
      sorted_(call.memory) {}

NullableDatum Recomputed::over(std::span<const Id> rows) {
    const Measure& measure = aggregate_.measure();
    if (!measure.order.empty()) {
        sorted_.clear();
        for (const Id row : rows) {
            CHECK_FOR_INTERRUPTS();
            if (measure.accepts([&](int column) { return store_->get(row, column); })) {
                sorted_.add(row);
            }
        }
        order_.sort(sorted_);
        rows = sorted_;
    }
    State state = aggregate_.start();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        memory_->step();
        if (i == 0 || measure.call->aggdistinct == NIL || !order_.tie(rows[i - 1], rows[i])) {
            aggregate_.advance(state, *store_, rows[i]);
        }
    }
    const NullableDatum result = aggregate_.finish(state, false);
    memory_->check();
    const NullableDatum kept = aggregate_.keep(result);
    aggregate_.clear();
    return kept;
}

std::span<Id> number_values(pg::Memory& memory, const Measure& measure,
                            const rows::RowStore& store) {
    pg::check_execute(measure.call->aggfnoid, OBJECT_AGGREGATE);
    const sql::Expression& value = measure.arguments[0];
    auto type = rows::KeyType::of(value.type, value.collation, "measures");
    if (type.type == RECORDOID || type.type == RECORDARRAYOID) {
        type.hash = InvalidOid;  // nothing says that its fields can be hashed
    }
    const auto numbers = memory.take_array<Id>(store.size());
    rows::KeyIndex index(memory, store, {measure.columns.data(), 1}, {&type, 1});
    // In pieces, so that the index grows only with the distinct values.
    constexpr std::size_t kPiece = 4096;
    for (Id row = 0; row < numbers.size(); ++row) {
        if (row % kPiece == 0) {
            index.add(row, numbers.subspan(row, std::min(kPiece, numbers.size() - row)));
        }
        if (!measure.accepts([&](int column) { return store.get(row, column); })) {
            numbers[row] = kNone;
        }
    }
    index.free();
    return numbers;
}

}  // namespace hierarchy::measure
