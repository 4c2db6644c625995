// One call of a set-returning function, from its arguments to its rows.
#pragma once

#include "pg/params.h"
#include "pg/read_log.h"
#include "pg/signatures.h"
#include "pg/versions.h"

struct TriggerData;

namespace hierarchy::sql {
struct Column;
}

namespace hierarchy::pg {

// A function's arguments by name. Nothing is returned for NULL. One that the function lacks is NULL
// too: this library also serves databases whose functions are still an earlier release's.
class Arguments {
public:
    Arguments(FunctionCallInfo info, Signature signature)
        : info_(info), signature_(signature.first(std::min<int>(info->nargs, signature.size()))) {}

    [[nodiscard]] Oid function() const { return info_->flinfo->fn_oid; }
    [[nodiscard]] Signature signature() const { return signature_; }
    [[nodiscard]] bool has(Name name) const { return name.position_in(signature_) >= 0; }
    [[nodiscard]] bool is_null(Name name) const { return value(name).isnull; }
    [[nodiscard]] Datum datum(Name name) const { return value(name).value; }
    [[nodiscard]] Oid type(Name name) const;

    // Null unless the function is called as a trigger.
    [[nodiscard]] const TriggerData* trigger() const;

    [[nodiscard]] const char* text(Name name) const;
    [[nodiscard]] const char* required_text(Name name) const;
    [[nodiscard]] std::optional<int32> integer(Name name) const;
    [[nodiscard]] std::optional<bool> flag(Name name) const;
    [[nodiscard]] std::optional<Parameter> any(Name name) const;
    [[nodiscard]] Params params() const;

    // The index of the choice that the text names, whatever its case and with '_' for ' '.
    [[nodiscard]] std::optional<int> option(Name name,
                                            std::initializer_list<const char*> choices) const;

    // A copy in which that argument has this text.
    [[nodiscard]] Arguments with_text(Name name, const char* text) const;

private:
    [[nodiscard]] NullableDatum value(Name name) const {
        const int position = name.position_in(signature_);
        return position < 0 ? NullableDatum{0, true} : info_->args[position];
    }

    FunctionCallInfo info_;
    Signature signature_;
};

struct Call {
    Arguments arguments;
    Params params;
    Memory& memory;

    // The columns that the caller lists; null while planning.
    TupleDesc result = nullptr;

    // The positions in `result` that nothing will read, and that may be left NULL. Those past
    // its end stand for the fields of its first column, if that is a row of the source.
    const Bitmapset* unread = nullptr;

    // Whether this place in the calling statement has made calls before, as under LATERAL.
    bool is_repeated = false;

    // Null unless the calling query is being analyzed.
    ReadLog* read_log = nullptr;

    // For a call that is made on behalf of another: the column that keeps that one from walking.
    const char* whole_for = nullptr;

    // An object that the call's set-up depends on, and that no argument names.
    Oid subject = InvalidOid;

    // Whether the planner is asking for an estimate, so that nothing will be read.
    bool is_estimate = false;

    // Unless this is null, each Plan that the call uses is added to the list.
    List** plans = nullptr;

    // Tells EXPLAIN ANALYZE how a source was read.
    void note(const Read& read) const {
        if (read_log != nullptr) {
            read_log->add(read);
        }
    }
};

// The rows of a result. It lives in the call's memory and outlasts the arguments.
class Cursor {
public:
    // Fills the listed columns of the next row, in a memory context that is reset for each.
    virtual bool next(Datum* values, bool* nulls) = 0;
    virtual void rewind() = 0;

    // Ends any statement that it still runs. After an error the server does that instead.
    virtual void close() {}

protected:
    ~Cursor() = default;
};

Cursor& no_rows();

// What the extension knows of each of its functions.
struct Function {
    Signature signature;

    // Null unless the function returns a set.
    Cursor& (*open)(const Call& call) = nullptr;

    // The rows to expect, if this is not null. Arguments that the planner does not know are NULL.
    double (*estimate)(const Call& call) = nullptr;

    // For a function that needs a column list: all that the list could have. Arguments are as
    // above.
    Array<sql::Column> (*columns)(const Call& call) = nullptr;

    // The bigint columns in whose order the rows come.
    const char* sorted_by = nullptr;
    const char* then_by = nullptr;
};

// Lets the planner find a function by its entry point.
struct Registration {
    Registration(PGFunction entry, Function function) noexcept;

    // Null for a function that is none of ours. The first finds only those that read a source.
    static const Function* find(Oid function);
    static const Function* find(PGFunction entry);

    PGFunction entry;
    Function function;
    const Registration* next;
};

// Is given each call before anything else is, and may change it into one that means the same. It is
// set when the library is loaded.
extern void (*rewrite_call)(Call& call);

// Starts a call in the current context, which becomes the call's.
Call begin_call(FunctionCallInfo info, Signature signature, TupleDesc result = nullptr,
                const Bitmapset* unread = nullptr);

// A call as far as it is known before the query runs. `simplify` is given each argument that is no
// constant. Nothing is returned if that leaves a text or the types of the parameters unknown.
std::optional<Call> planned_call(Signature signature, FuncExpr* expression,
                                 FunctionRef<Node*(Node*)> simplify);

MemoryContext make_call_context(MemoryContext parent);

// Opens the function's cursor, and keeps what its rows refer to from changing until `query` ends.
Cursor& open_cursor(const Function& function, FunctionCallInfo info, const Call& call,
                    EState* query);

// Each runs a function that returns one value: text or something stored like it, a boolean, or
// void.
Datum evaluate(FunctionCallInfo info, Signature signature, const char* (*body)(const Call&));
Datum evaluate(FunctionCallInfo info, Signature signature, bool (*body)(const Call&));
Datum evaluate(FunctionCallInfo info, Signature signature, void (*body)(const Call&));

// Returns all the rows in a tuplestore, which spills to disk.
Datum materialize(const Function& function, FunctionCallInfo info);

// Tells of a long call's progress, at DEBUG1.
void report_progress(const char* phase, std::uint64_t rows);

// Raises 22023.
[[noreturn]] void refuse_argument(const char* message, const char* hint = nullptr);

}  // namespace hierarchy::pg

// Defines an entry point; the block that follows has `fcinfo` and returns a Datum.
#define HIERARCHY_FUNCTION(name)                                         \
    static Datum name##_body(FunctionCallInfo fcinfo);                   \
    extern "C" {                                                         \
    PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                            \
    PG_FUNCTION_INFO_V1(name);                                           \
    Datum name(PG_FUNCTION_ARGS) {                                       \
        Datum result = 0;                                                \
        ::hierarchy::pg::contain([&] { result = name##_body(fcinfo); }); \
        return result;                                                   \
    }                                                                    \
    }                                                                    \
    static Datum name##_body(FunctionCallInfo fcinfo)

#define HIERARCHY_REGISTER(name, ...)                    \
    extern "C" PGDLLEXPORT Datum name(PG_FUNCTION_ARGS); \
    static const ::hierarchy::pg::Registration name##_registration(name, {__VA_ARGS__});

// Defines a set-returning entry point from its signature and the other members of a Function.
#define HIERARCHY_SET_FUNCTION(name, arguments, ...)                               \
    HIERARCHY_REGISTER(name, ::hierarchy::pg::signature::arguments, __VA_ARGS__)   \
    HIERARCHY_FUNCTION(name) {                                                     \
        return ::hierarchy::pg::materialize(name##_registration.function, fcinfo); \
    }

// Defines an entry point that returns what `body` makes of its Call.
#define HIERARCHY_SCALAR_FUNCTION(name, arguments, body)                                        \
    HIERARCHY_REGISTER(name, ::hierarchy::pg::signature::arguments)                             \
    HIERARCHY_FUNCTION(name) {                                                                  \
        return ::hierarchy::pg::evaluate(fcinfo, name##_registration.function.signature, body); \
    }
