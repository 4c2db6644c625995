// hierarchy_describe(): the call that would make a named hierarchy again.
#include "named/description.h"

HIERARCHY_FUNCTION(hierarchy_describe) {
    return hierarchy::pg::return_text(fcinfo, -1, [](const hierarchy::pg::Call& call) {
        const auto named =
            hierarchy::named::lock_named(call, AccessShareLock, hierarchy::named::Use::kRead);
        if (!named.has_value()) {
            hierarchy::named::refuse_missing(call);
        }
        return hierarchy::named::describe(call, *named);
    });
}
