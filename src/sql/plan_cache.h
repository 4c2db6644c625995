// Keeps what a function works out from its arguments, for the next call with the same ones.
#pragma once

#include "sql/source.h"

namespace hierarchy::pg {

// A function's set-up: checked fragments, statements and column lists. It may depend on the call's
// text, boolean and regclass arguments, on which of the others are NULL, and on the types of the
// parameters. It must keep no pointer into the call's memory that it follows later.
class Plan {
public:
    void lock() const;
    [[nodiscard]] bool has_passing_literal() const;

    [[nodiscard]] const Array<const Source*>& sources() const { return sources_; }

    // A source that is locked and checked for changes at each use of the plan.
    Source& open_source(const Call& call, const char* argument, const char* text);

    // The same for the sources of a plan that is a part of this one.
    void adopt(const Plan& part);

    // A relation that is locked at each use of the plan.
    void lock_with(Oid relation) { relations_.add(relation); }

private:
    Array<Oid> relations_;
    Array<const Source*> sources_;
};

const Plan& find_plan(const Call& call, const Plan& (*build)(const Call&));

// The plan T(call). It lasts at least as long as the call's memory.
template <typename T>
const T& plan_for(const Call& call) {
    return static_cast<const T&>(
        find_plan(call, [](const Call& c) -> const Plan& { return make<T>(c); }));
}

void watch_catalogs();

// It changes whenever the catalogs may have.
std::uint64_t catalog_generation();

}  // namespace hierarchy::pg
