// A function of ours can be run by our custom scan, by the server's function scan, or by the
// planner for an estimate. All three build the same Call here, with its own memory context, and
// open the same cursor. Deleting that context frees everything that the call holds.
#include "pg/call.h"

extern "C" {
#include "commands/trigger.h"
#include "utils/syscache.h"
#include "utils/tuplestore.h"
}

namespace hierarchy::pg {
namespace {

const Registration* registrations = nullptr;

// The state that all the calls at one place in a query share.
struct Site {
    List** opened;
};

bool names_choice(const char* text, const char* choice) {
    for (; *text != '\0' && *choice != '\0'; ++text, ++choice) {
        if ((*text == '_' ? ' ' : pg_ascii_tolower(*text)) != *choice) {
            return false;
        }
    }
    return *text == *choice;
}

// As CStringGetTextDatum(), but in pieces, so that the copy of a long text can be cancelled.
Datum text_datum(std::string_view text) {
    constexpr std::size_t kPiece = std::size_t{1} << 20;
    void* result = palloc(VARHDRSZ + text.size());
    SET_VARSIZE(result, VARHDRSZ + text.size());
    for (std::size_t done = 0; done < text.size(); done += kPiece) {
        CHECK_FOR_INTERRUPTS();
        text.copy(VARDATA(result) + done, kPiece, done);
    }
    return PointerGetDatum(result);
}

TupleDesc listed_columns(FunctionCallInfo info) {
    auto* set = reinterpret_cast<ReturnSetInfo*>(info->resultinfo);
    if (set == nullptr || !IsA(set, ReturnSetInfo) || (set->allowedModes & SFRM_Materialize) == 0) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-valued function called in context that cannot accept a set"));
    }
    if (set->expectedDesc != nullptr) {
        return CreateTupleDescCopy(set->expectedDesc);
    }
    TupleDesc columns = nullptr;
    if (get_call_result_type(info, nullptr, &columns) != TYPEFUNC_COMPOSITE) {
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("function %s needs a column list", get_func_name(info->flinfo->fn_oid)),
                errhint("Call it in FROM, followed by AS t(name type, ...)."));
    }
    return CreateTupleDescCopy(columns);
}

}  // namespace

Oid Arguments::type(int position) const {
    const Oid type = get_fn_expr_argtype(info_->flinfo, position);
    if (!OidIsValid(type)) {
        elog(ERROR, "could not determine the type of argument %d", position + 1);
    }
    return type;
}

const TriggerData* Arguments::trigger() const {
    return CALLED_AS_TRIGGER(info_) ? reinterpret_cast<TriggerData*>(info_->context) : nullptr;
}

const char* Arguments::text(int position) const {
    return is_null(position) ? nullptr
                             : text_to_cstring(reinterpret_cast<varlena*>(datum(position)));
}

const char* Arguments::required_text(int position, const char* name) const {
    if (is_null(position)) {
        refuse_argument(psprintf("argument \"%s\" must not be NULL", name));
    }
    return text(position);
}

std::optional<int32> Arguments::integer(int position) const {
    return is_null(position) ? std::nullopt : std::optional(DatumGetInt32(datum(position)));
}

std::optional<bool> Arguments::flag(int position) const {
    return is_null(position) ? std::nullopt : std::optional<bool>(DatumGetBool(datum(position)));
}

std::optional<Parameter> Arguments::any(int position) const {
    return is_null(position) ? std::nullopt
                             : std::optional(Parameter{type(position), datum(position), false});
}

std::optional<int> Arguments::option(int position, const char* name,
                                     std::initializer_list<const char*> choices) const {
    const char* given = text(position);
    if (given == nullptr) {
        return std::nullopt;
    }
    const int count = static_cast<int>(choices.size());
    for (int i = 0; i < count; ++i) {
        if (names_choice(given, choices.begin()[i])) {
            return i;
        }
    }
    StringInfo valid = makeStringInfo();
    for (const char* choice : choices) {
        appendStringInfo(valid, "%s'%s'", valid->len > 0 ? ", " : "", choice);
    }
    refuse_argument(psprintf("invalid value for argument \"%s\": \"%s\"", name, given),
                    psprintf("Valid values are %s.", valid->data));
}

Cursor& no_rows() {
    class Empty final : public Cursor {
        bool next(Datum* /*values*/, bool* /*nulls*/) override { return false; }
        void rewind() override {}
    };
    return make<Empty>();
}

Registration::Registration(PGFunction entry, SetFunction function) noexcept
    : entry(entry), function(function), next(std::exchange(registrations, this)) {}

const SetFunction* Registration::find(Oid function) {
    if (!OidIsValid(get_func_support(function))) {
        return nullptr;
    }
    FmgrInfo info;
    fmgr_info(function, &info);
    const Registration* found = registrations;
    while (found != nullptr && found->entry != info.fn_addr) {
        found = found->next;
    }
    return found == nullptr ? nullptr : &found->function;
}

Call begin_call(FunctionCallInfo info, int params_position, TupleDesc result,
                const Bitmapset* unread) {
    check_stack_depth();
    const Arguments arguments(info);
    const bool has_params = params_position >= 0 && !arguments.is_null(params_position);
    const bool is_repeated = info->flinfo->fn_extra != nullptr;
    if (!is_repeated) {
        info->flinfo->fn_extra = MemoryContextAllocZero(info->flinfo->fn_mcxt, sizeof(Site));
    }
    return {arguments,      has_params ? Params(arguments.datum(params_position)) : Params(),
            make<Memory>(), result,
            unread,         is_repeated};
}

Cursor& open_cursor(const SetFunction& function, FunctionCallInfo info, const Call& call,
                    EState* query) {
    Cursor& cursor = function.open(call);
    InUse& in_use = call.memory.in_use();
    for (int i = 0; i < call.result->natts; ++i) {
        in_use.add_type(TupleDescAttr(call.result, i)->atttypid);
    }
    in_use.keep_open(query, static_cast<Site*>(info->flinfo->fn_extra)->opened);
    return cursor;
}

std::optional<Call> planned_call(const SetFunction& function, FuncExpr* expression,
                                 Node* (*simplify)(Node*, void*), void* argument) {
    const int count = list_length(expression->args);
    auto& lookup = make<FmgrInfo>();
    fmgr_info(expression->funcid, &lookup);
    fmgr_info_set_expr(reinterpret_cast<Node*>(expression), &lookup);
    auto* info = static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(count)));
    InitFunctionCallInfoData(*info, &lookup, count, expression->inputcollid, nullptr, nullptr);

    std::optional<Params> params = Params();
    for (int i = 0; i < count; ++i) {
        auto* given = static_cast<Node*>(list_nth(expression->args, i));
        given = IsA(given, Const) ? given : simplify(given, argument);
        info->args[i] = {0, true};
        if (i == function.params_position) {
            params = Params::from_expression(given);
        } else if (IsA(given, Const)) {
            info->args[i] = {castNode(Const, given)->constvalue,
                             castNode(Const, given)->constisnull};
        } else if (exprType(given) == TEXTOID) {
            return std::nullopt;
        }
    }
    if (!params.has_value()) {
        return std::nullopt;
    }
    Call call{Arguments(info), *params, make<Memory>()};
    call.is_estimate = true;
    return call;
}

Array<const char*> argument_names(Oid function) {
    HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    if (!HeapTupleIsValid(tuple)) {
        elog(ERROR, "cache lookup failed for function %u", function);
    }
    Oid* types = nullptr;
    char** all = nullptr;
    char* modes = nullptr;
    get_func_arg_info(tuple, &types, &all, &modes);
    Array<const char*> names;
    while (names.count() < reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple))->pronargs) {
        names.add(all != nullptr ? all[names.count()] : "");
    }
    ReleaseSysCache(tuple);
    return names;
}

MemoryContext make_call_context(MemoryContext parent) {
    return AllocSetContextCreate(parent, "hierarchy call", ALLOCSET_DEFAULT_SIZES);
}

Datum return_text(FunctionCallInfo info, int params_position, const char* (*body)(const Call&)) {
    MemoryContext context = make_call_context(CurrentMemoryContext);
    const char* text = nullptr;
    in_context(context, [&] { text = body(begin_call(info, params_position)); });
    const Datum result = text_datum(text);
    MemoryContextDelete(context);
    return result;
}

Datum return_boolean(FunctionCallInfo info, bool (*body)(const Call&)) {
    MemoryContext context = make_call_context(CurrentMemoryContext);
    bool result = false;
    in_context(context, [&] { result = body(begin_call(info, -1)); });
    MemoryContextDelete(context);
    return BoolGetDatum(result);
}

Datum return_void(FunctionCallInfo info, void (*body)(const Call&)) {
    MemoryContext context = make_call_context(CurrentMemoryContext);
    in_context(context, [&] { body(begin_call(info, -1)); });
    MemoryContextDelete(context);
    return 0;
}

Datum materialize(const SetFunction& function, FunctionCallInfo info) {
    TupleDesc columns = listed_columns(info);
    auto* set = reinterpret_cast<ReturnSetInfo*>(info->resultinfo);
    in_context(set->econtext->ecxt_per_query_memory, [&] {
        set->returnMode = SFRM_Materialize;
        set->setDesc = CreateTupleDescCopy(columns);
        set->setResult = tuplestore_begin_heap((set->allowedModes & SFRM_Materialize_Random) != 0,
                                               false, work_mem);
    });
    MemoryContext call_context = make_call_context(CurrentMemoryContext);
    MemoryContext row_context =
        AllocSetContextCreate(call_context, "hierarchy row", ALLOCSET_DEFAULT_SIZES);
    MemoryContext previous = MemoryContextSwitchTo(call_context);

    const auto& call = make<Call>(begin_call(info, function.params_position, columns));
    Cursor& cursor = open_cursor(function, info, call, set->econtext->ecxt_estate);
    auto* values = static_cast<Datum*>(palloc0(columns->natts * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc0(columns->natts * sizeof(bool)));
    MemoryContextSwitchTo(row_context);
    std::uint64_t count = 0;
    for (; cursor.next(values, nulls); ++count) {
        CHECK_FOR_INTERRUPTS();
        tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
        MemoryContextReset(row_context);
    }
    report_progress("rows written", count);

    MemoryContextSwitchTo(previous);
    MemoryContextDelete(call_context);
    return 0;
}

void report_progress(const char* phase, std::uint64_t rows) {
    constexpr std::uint64_t kLongCall = 1000;
    if (rows >= kLongCall) {
        ereport(DEBUG1, errmsg_internal("hierarchy: %s: " UINT64_FORMAT, phase, rows),
                errhidecontext(true));
    }
}

void refuse_argument(const char* message, const char* hint) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s", message),
            hint != nullptr ? errhint("%s", hint) : 0);
}

}  // namespace hierarchy::pg
