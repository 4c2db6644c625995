// Keeps what a function works out from its arguments, for the next call with the same ones.
#pragma once

#include "sql/source.h"

namespace hierarchy::sql {

// A function's set-up: checked fragments, statements and column lists. It may depend on the
// arguments that the signature says, on which of the others are NULL, and on the types of the
// parameters. It must keep no pointer into the call's memory that it follows later.
class CallPlan {
public:
    void lock() const;
    [[nodiscard]] bool has_passing_literal() const;

    [[nodiscard]] const Array<const Source*>& sources() const { return sources_; }

    // A source that is locked and checked for changes at each use of the plan.
    Source& open_source(const pg::Call& call, const char* argument, const char* text);
    Source& open_source(const pg::Call& call) {
        return open_source(call, "source", call.arguments.required_text("source"));
    }

    // The same for the sources of a plan that is a part of this one.
    void adopt(const CallPlan& part);

    // A relation that is locked at each use of the plan.
    void lock_with(Oid relation) { relations_.add(relation); }

private:
    Array<Oid> relations_;
    Array<const Source*> sources_;
};

const CallPlan& find_plan(const pg::Call& call, const CallPlan& (*build)(const pg::Call&));

// The plan T(call). It lasts at least as long as the call's memory.
template <typename T>
const T& plan_for(const pg::Call& call) {
    return static_cast<const T&>(
        find_plan(call, [](const pg::Call& c) -> const CallPlan& { return make<T>(c); }));
}

void watch_catalogs();

// It changes whenever the catalogs may have.
std::uint64_t catalog_generation();

// The same for schemas, functions and operators alone, on which a query holds no lock.
std::uint64_t unlocked_generation();

}  // namespace hierarchy::sql
