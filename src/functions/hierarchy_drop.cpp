// hierarchy_drop(): removes a named hierarchy, as DROP removes any other object.
#include "named/builder.h"
#include "sql/commands.h"

extern "C" {
#include "catalog/namespace.h"
}

namespace hierarchy::functions::for_drop {
namespace {

bool may_drop(const stored::Member& member) {
    return has_privs_of_role(GetUserId(), member.owner());
}

// The server's own hint is to add CASCADE to a DROP command that the caller never wrote.
void hint_at_cascade(const pg::Call& call) {
    // The function of 0.1.0 has no such argument.
    if (call.arguments.has("cascade") && geterrcode() == ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST) {
        errhint(
            "Pass cascade => true to drop the dependent objects too. To redefine the hierarchy "
            "and keep them, call hierarchy_create with replace => true.");
    }
}

void drop(const pg::Call& call) {
    sql::check_writable(call);
    const std::optional<stored::Named> named = stored::lock_named(call, AccessExclusiveLock);
    if (named.has_value() &&
        (!named->is_vouched_for() || !std::ranges::all_of(named->members, may_drop))) {
        named->check_one_owner();
    }
    const Array<stored::Member> members =
        named.has_value() ? named->members : named::remains_of(call);
    if (members.empty()) {
        if (!call.arguments.flag("if_exists").value_or(false)) {
            stored::refuse_missing(call);
        }
        ereport(NOTICE, errmsg("hierarchy \"%s\" does not exist, skipping",
                               NameListToString(stored::read_name(call))));
    }
    const char* behavior = call.arguments.flag("cascade").value_or(false) ? " CASCADE" : "";
    with_error_context(
        [&] { hint_at_cascade(call); },
        [&] {
            for (int i = members.count(); i-- > 0;) {
                sql::execute(psprintf("DROP %s%s", members[i].kind_and_identity(), behavior));
            }
        });
}

}  // namespace

HIERARCHY_SCALAR_FUNCTION(hierarchy_drop, kDrop, drop)

}  // namespace hierarchy::functions::for_drop
