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

void run_call(FunctionCallInfo info, Signature signature, FunctionRef<void(const Call&)> body) {
    MemoryContext context = make_call_context(CurrentMemoryContext);
    in_context(context, [&] { body(begin_call(info, signature)); });
    MemoryContextDelete(context);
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

void (*rewrite_call)(Call& call) = nullptr;

Oid Arguments::type(Name name) const {
    const Oid type = get_fn_expr_argtype(info_->flinfo, name.position_in(signature_));
    if (!OidIsValid(type)) {
        elog(ERROR, "could not determine the type of argument \"%s\"", name.text());
    }
    return type;
}

// Some overloads take `params` as text, only to refuse it.
Params Arguments::params() const {
    if (is_null("params")) {
        return {};
    }
    if (signature_[Name("params").position_in(signature_)].kind != Argument::Kind::kParams) {
        refuse_argument("argument \"params\" must be a row", "Write ROW(value, ...).");
    }
    return Params(datum("params"));
}

const TriggerData* Arguments::trigger() const {
    return CALLED_AS_TRIGGER(info_) ? reinterpret_cast<TriggerData*>(info_->context) : nullptr;
}

const char* Arguments::text(Name name) const {
    return is_null(name) ? nullptr : text_to_cstring(reinterpret_cast<varlena*>(datum(name)));
}

const char* Arguments::required_text(Name name) const {
    if (is_null(name)) {
        refuse_argument(psprintf("argument \"%s\" must not be NULL", name.text()));
    }
    return text(name);
}

std::optional<int32> Arguments::integer(Name name) const {
    return is_null(name) ? std::nullopt : std::optional(DatumGetInt32(datum(name)));
}

std::optional<bool> Arguments::flag(Name name) const {
    return is_null(name) ? std::nullopt : std::optional<bool>(DatumGetBool(datum(name)));
}

std::optional<Parameter> Arguments::any(Name name) const {
    return is_null(name) ? std::nullopt : std::optional(Parameter{type(name), datum(name), false});
}

std::optional<int> Arguments::option(Name name, std::initializer_list<const char*> choices) const {
    const char* given = text(name);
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
    refuse_argument(psprintf("invalid value for argument \"%s\": \"%s\"", name.text(), given),
                    psprintf("Valid values are %s.", valid->data));
}

// The executor sets a constant argument only once, so its own values must stay as they are.
Arguments Arguments::with_text(Name name, const char* text) const {
    const std::size_t size = SizeForFunctionCallInfo(info_->nargs);
    auto* copy = static_cast<FunctionCallInfo>(std::memcpy(palloc(size), info_, size));
    copy->args[name.position_in(signature_)] = {CStringGetTextDatum(text), false};
    return {copy, signature_};
}

Cursor& no_rows() {
    class Empty final : public Cursor {
        bool next(Datum* /*values*/, bool* /*nulls*/) override { return false; }
        void rewind() override {}
    };
    return make<Empty>();
}

Registration::Registration(PGFunction entry, Function function) noexcept
    : entry(entry), function(function), next(std::exchange(registrations, this)) {}

const Function* Registration::find(Oid function) {
    if (!OidIsValid(get_func_support(function))) {
        return nullptr;
    }
    FmgrInfo info;
    fmgr_info(function, &info);
    return find(info.fn_addr);
}

const Function* Registration::find(PGFunction entry) {
    const Registration* found = registrations;
    while (found != nullptr && found->entry != entry) {
        found = found->next;
    }
    return found == nullptr ? nullptr : &found->function;
}

Call begin_call(FunctionCallInfo info, Signature signature, TupleDesc result,
                const Bitmapset* unread) {
    check_stack_depth();
    const Arguments arguments(info, signature);
    const bool is_repeated = info->flinfo->fn_extra != nullptr;
    if (!is_repeated) {
        info->flinfo->fn_extra = MemoryContextAllocZero(info->flinfo->fn_mcxt, sizeof(Site));
    }
    Call call{arguments, arguments.params(), make<Memory>(), result, unread, is_repeated};
    rewrite_call(call);
    return call;
}

Cursor& open_cursor(const Function& function, FunctionCallInfo info, const Call& call,
                    EState* query) {
    Cursor& cursor = function.open(call);
    InUse& in_use = call.memory.in_use();
    for (int i = 0; i < call.result->natts; ++i) {
        in_use.add_type(TupleDescAttr(call.result, i)->atttypid);
    }
    in_use.keep_open(query, static_cast<Site*>(info->flinfo->fn_extra)->opened);
    return cursor;
}

std::optional<Call> planned_call(Signature signature, FuncExpr* expression,
                                 FunctionRef<Node*(Node*)> simplify) {
    FunctionCallInfo info = make_call_info(expression);

    std::optional<Params> params = Params();
    for (int i = 0; i < info->nargs; ++i) {
        auto* given = static_cast<Node*>(list_nth(expression->args, i));
        if (!IsA(given, Const)) {
            given = simplify(given);
        }
        info->args[i] = {0, true};
        if (signature[i].kind == Argument::Kind::kParams) {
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
    Call call{Arguments(info, signature), *params, make<Memory>()};
    call.is_estimate = true;
    rewrite_call(call);
    return call;
}

MemoryContext make_call_context(MemoryContext parent) {
    return AllocSetContextCreate(parent, "hierarchy call", ALLOCSET_DEFAULT_SIZES);
}

Datum evaluate(FunctionCallInfo info, Signature signature, const char* (*body)(const Call&)) {
    MemoryContext caller = CurrentMemoryContext;
    Datum result = 0;
    run_call(info, signature, [&](const Call& call) {
        const char* text = body(call);
        in_context(caller, [&] { result = text_datum(text); });
    });
    return result;
}

Datum evaluate(FunctionCallInfo info, Signature signature, bool (*body)(const Call&)) {
    bool result = false;
    run_call(info, signature, [&](const Call& call) { result = body(call); });
    return BoolGetDatum(result);
}

Datum evaluate(FunctionCallInfo info, Signature signature, void (*body)(const Call&)) {
    run_call(info, signature, [&](const Call& call) { body(call); });
    return 0;
}

Datum materialize(const Function& function, FunctionCallInfo info) {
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

    const auto& call = make<Call>(begin_call(info, function.signature, columns));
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
    cursor.close();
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
