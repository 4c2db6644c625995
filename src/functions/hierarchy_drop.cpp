// hierarchy_drop(): removes a named hierarchy, unless something else depends on it.
#include "named/builder.h"
#include "named/commands.h"

namespace hierarchy::named {
namespace {

bool may_drop(const Member& member) {
    return has_privs_of_role(GetUserId(), member.owner());
}

void drop(const pg::Call& call) {
    const std::optional<Named> named = lock_named(call, AccessExclusiveLock);
    if (named.has_value() &&
        (!named->is_vouched_for() || !std::ranges::all_of(named->members, may_drop))) {
        named->check_one_owner();
    }
    const pg::Array<Member> members = named.has_value() ? named->members : remains_of(call);
    if (members.empty()) {
        refuse_missing(call);
    }
    for (int i = members.count(); i-- > 0;) {
        execute(psprintf("DROP %s", members[i].kind_and_identity()));
    }
}

}  // namespace
}  // namespace hierarchy::named

HIERARCHY_FUNCTION(hierarchy_drop) {
    return hierarchy::pg::return_void(fcinfo, hierarchy::named::drop);
}
