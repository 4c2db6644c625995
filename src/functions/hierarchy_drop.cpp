// hierarchy_drop(): removes a named hierarchy, unless something else depends on it.
#include "named/catalog.h"
#include "named/commands.h"

HIERARCHY_FUNCTION(hierarchy_drop) {
    return hierarchy::pg::return_void(fcinfo, [](const hierarchy::pg::Call& call) {
        const hierarchy::named::Named named = hierarchy::named::named_by(call);
        named.check_ownership();
        for (int i = named.members.count(); i-- > 0;) {
            hierarchy::named::execute(psprintf("DROP %s", named.members[i].kind_and_identity()));
        }
    });
}
