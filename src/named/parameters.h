// The arguments `parameters` and `bind` of hierarchy_create().
#pragma once

#include "links/definition.h"
#include "links/request.h"

namespace hierarchy::named {

struct Parameters {
    // There are none if `text` is null.
    explicit Parameters(const char* text);

    [[nodiscard]] int count() const { return values.count(); }

    // "$1, $2" and so on.
    [[nodiscard]] const char* references() const { return sql::placeholders(count()); }

    const char* written = "";   // with any defaults
    const char* declared = "";  // without them
    pg::Params values;          // all NULL: they only give the types
};

struct Bindings {
    explicit Bindings(const char* text);

    // For the generator's call, each with a comma in front. Raises for a bad expression.
    [[nodiscard]] const char* arguments(const links::Definition& definition) const;

    Array<pg::Name> bound;
    Array<const char*> expressions;  // one for each
};

}  // namespace hierarchy::named
