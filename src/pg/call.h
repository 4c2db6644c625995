// One call of a set-returning function, from its arguments to its rows.
#pragma once

#include "pg/params.h"
#include "pg/read_log.h"
#include "pg/versions.h"

struct TriggerData;

namespace hierarchy::pg {

struct Column;

// A function's arguments by position. Nothing is returned for NULL. An argument past the last is
// NULL too: this library also serves databases whose functions are still an earlier release's.
class Arguments {
public:
    explicit Arguments(FunctionCallInfo info) : info_(info) {}

    [[nodiscard]] Oid function() const { return info_->flinfo->fn_oid; }
    [[nodiscard]] int count() const { return info_->nargs; }
    [[nodiscard]] bool is_null(int position) const {
        return position >= count() || info_->args[position].isnull;
    }
    [[nodiscard]] Datum datum(int position) const { return info_->args[position].value; }
    [[nodiscard]] Oid type(int position) const;

    // Null unless the function is called as a trigger.
    [[nodiscard]] const TriggerData* trigger() const;

    [[nodiscard]] const char* text(int position) const;
    [[nodiscard]] const char* required_text(int position, const char* name) const;
    [[nodiscard]] std::optional<int32> integer(int position) const;
    [[nodiscard]] std::optional<bool> flag(int position) const;
    [[nodiscard]] std::optional<Parameter> any(int position) const;

    // The index of the choice that the text names, whatever its case and with '_' for ' '.
    [[nodiscard]] std::optional<int> option(int position, const char* name,
                                            std::initializer_list<const char*> choices) const;

private:
    FunctionCallInfo info_;
};

struct Call {
    Arguments arguments;
    Params params;
    Memory& memory;

    // The columns that the caller lists; null while planning.
    TupleDesc result = nullptr;

    // The positions in `result` that nothing will read, and that may be left NULL.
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

protected:
    ~Cursor() = default;
};

Cursor& no_rows();

// What the extension knows of each of its set-returning functions.
struct SetFunction {
    int params_position;
    Cursor& (*open)(const Call& call);

    // The rows to expect, if this is not null. Arguments that the planner does not know are NULL.
    double (*estimate)(const Call& call);

    // For a function that needs a column list: all that the list could have. Arguments are as
    // above.
    Array<Column> (*columns)(const Call& call) = nullptr;

    // The bigint columns in whose order the rows come.
    const char* sorted_by = nullptr;
    const char* then_by = nullptr;
};

// Lets the planner find a set-returning function by its entry point.
struct Registration {
    Registration(PGFunction entry, SetFunction function) noexcept;

    // Null for a function that is none of ours.
    static const SetFunction* find(Oid function);

    PGFunction entry;
    SetFunction function;
    const Registration* next;
};

// Starts a call in the current context, which becomes the call's. It has no `params` if that
// position is negative.
Call begin_call(FunctionCallInfo info, int params_position, TupleDesc result = nullptr,
                const Bitmapset* unread = nullptr);

// A call as far as it is known before the query runs. `simplify` is given each argument that is no
// constant. Nothing is returned if that leaves a text or the types of the parameters unknown.
std::optional<Call> planned_call(const SetFunction& function, FuncExpr* expression,
                                 Node* (*simplify)(Node*, void*), void* argument);

template <typename Simplify>
std::optional<Call> planned_call(const SetFunction& function, FuncExpr* expression,
                                 Simplify simplify) {
    return planned_call(
        function, expression,
        [](Node* node, void* p) -> Node* { return (*static_cast<Simplify*>(p))(node); }, &simplify);
}

// One for each of the function's arguments. It is empty if that has no name.
Array<const char*> argument_names(Oid function);

MemoryContext make_call_context(MemoryContext parent);

// Opens the function's cursor, and keeps what its rows refer to from changing until `query` ends.
Cursor& open_cursor(const SetFunction& function, FunctionCallInfo info, const Call& call,
                    EState* query);

// Runs a function that returns text, or something stored like it.
Datum return_text(FunctionCallInfo info, int params_position, const char* (*body)(const Call&));

Datum return_boolean(FunctionCallInfo info, bool (*body)(const Call&));
Datum return_void(FunctionCallInfo info, void (*body)(const Call&));

// Returns all the rows in a tuplestore, which spills to disk.
Datum materialize(const SetFunction& function, FunctionCallInfo info);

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

// Defines a set-returning entry point from the members of a SetFunction.
#define HIERARCHY_SET_FUNCTION(name, ...)                                                \
    extern "C" PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                 \
    static const ::hierarchy::pg::Registration name##_registration(name, {__VA_ARGS__}); \
    HIERARCHY_FUNCTION(name) {                                                           \
        return ::hierarchy::pg::materialize(name##_registration.function, fcinfo);       \
    }
