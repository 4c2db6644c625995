// hierarchy_drop(): removes a named hierarchy, as DROP removes any other object.
#include "named/builder.h"
#include "named/commands.h"

extern "C" {
#include "catalog/namespace.h"
}

namespace hierarchy::named::dropping {
namespace {

enum Argument : std::uint8_t { kName, kIfExists, kCascade };

bool may_drop(const Member& member) {
    return has_privs_of_role(GetUserId(), member.owner());
}

// The server's own hint is to add CASCADE to a DROP command that the caller never wrote.
void hint_at_cascade(void* /*unused*/) {
    if (geterrcode() == ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST) {
        errhint(
            "Pass cascade => true to drop the dependent objects too. To redefine the hierarchy "
            "and keep them, call hierarchy_create with replace => true.");
    }
}

void drop(const pg::Call& call) {
    check_writable(call);
    const std::optional<Named> named = lock_named(call, AccessExclusiveLock);
    if (named.has_value() &&
        (!named->is_vouched_for() || !std::ranges::all_of(named->members, may_drop))) {
        named->check_one_owner();
    }
    const pg::Array<Member> members = named.has_value() ? named->members : remains_of(call);
    if (members.empty()) {
        if (!call.arguments.flag(kIfExists).value_or(false)) {
            refuse_missing(call);
        }
        ereport(NOTICE, errmsg("hierarchy \"%s\" does not exist, skipping",
                               NameListToString(read_name(call))));
    }
    const char* behavior = call.arguments.flag(kCascade).value_or(false) ? " CASCADE" : "";
    ErrorContextCallback callback{error_context_stack, hint_at_cascade, nullptr};
    if (call.arguments.count() > kCascade) {  // The function of 0.1.0 has no such argument.
        error_context_stack = &callback;
    }
    for (int i = members.count(); i-- > 0;) {
        execute(psprintf("DROP %s%s", members[i].kind_and_identity(), behavior));
    }
    error_context_stack = callback.previous;
}

}  // namespace
}  // namespace hierarchy::named::dropping

HIERARCHY_FUNCTION(hierarchy_drop) {
    return hierarchy::pg::return_void(fcinfo, hierarchy::named::dropping::drop);
}
