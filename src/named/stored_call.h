// Reads back the generator's call that a named hierarchy holds.
#pragma once

#include "generator/request.h"
#include "named/catalog.h"

namespace hierarchy::named {

// The query of a member that is a view or a function.
Query* query_of(const Member& member);

class StoredCall {
public:
    explicit StoredCall(const Named& named);

    // Null where the argument is left out.
    [[nodiscard]] Node* argument(generator::Argument which) const;

    // The value of an argument of type text, with its names as the search path needs them.
    [[nodiscard]] const char* text(generator::Argument which) const;

    // The one that the call is in.
    [[nodiscard]] const Query* query() const { return query_; }

private:
    const Query* query_;
    const List* arguments_ = NIL;
};

}  // namespace hierarchy::named
