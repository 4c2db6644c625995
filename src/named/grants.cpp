#include "named/grants.h"

#include "sql/commands.h"

extern "C" {
#include "catalog/pg_attribute.h"
#include "catalog/pg_class.h"
#include "utils/array.h"
#include "utils/syscache.h"
}

namespace hierarchy::named {
namespace {

std::span<const AclItem> items_of(const Acl* list) {
    return list == nullptr ? std::span<const AclItem>() : std::span(ACL_DAT(list), ACL_NUM(list));
}

const Acl* list_in(int cache, HeapTuple tuple, AttrNumber column) {
    bool is_null = true;
    const Datum list = tuple == nullptr ? 0 : SysCacheGetAttr(cache, tuple, column, &is_null);
    return is_null ? nullptr : DatumGetAclP(list);
}

std::span<const AclItem> grants_on(const stored::Member& member) {
    const int cache = member.is_function() ? PROCOID : RELOID;
    const Acl* list =
        list_in(cache, SearchSysCacheCopy1(cache, ObjectIdGetDatum(member.object.objectId)),
                member.is_function() ? Anum_pg_proc_proacl : Anum_pg_class_relacl);
    return items_of(
        list != nullptr
            ? list
            : acldefault(member.is_function() ? OBJECT_FUNCTION : OBJECT_TABLE, member.owner()));
}

const char* target_of(const stored::Member& member) {
    return member.is_function() ? member.kind_and_identity() : member.identity();
}

const char* grantee_of(const AclItem& item) {
    return item.ai_grantee == ACL_ID_PUBLIC
               ? "PUBLIC"
               : quote_identifier(GetUserNameFromId(item.ai_grantee, false));
}

// `column` is in brackets, or empty.
void grant(std::span<const AclItem> items, const stored::Member& to, const char* column) {
    struct Privilege {
        AclMode bits;
        const char* name;
    };
    constexpr std::array<Privilege, 5> kPrivileges{{{ACL_SELECT | ACL_EXECUTE, "SELECT"},
                                                    {ACL_INSERT, "INSERT"},
                                                    {ACL_UPDATE, "UPDATE"},
                                                    {ACL_DELETE, "DELETE"},
                                                    {ACL_TRIGGER, "TRIGGER"}}};
    for (const AclItem& item : items) {
        for (const auto& [bits, name] :
             std::span(kPrivileges).first(to.is_function() ? 1 : kPrivileges.size())) {
            if (item.ai_grantee != to.owner() && (ACLITEM_GET_PRIVS(item) & bits) != 0) {
                sql::execute(
                    psprintf("GRANT %s %s ON %s TO %s%s", to.is_function() ? "EXECUTE" : name,
                             column, target_of(to), grantee_of(item),
                             (ACLITEM_GET_GOPTIONS(item) & bits) != 0 ? " WITH GRANT OPTION" : ""));
            }
        }
    }
}

}  // namespace

void revoke_all(const stored::Member& member) {
    for (const AclItem& item : grants_on(member)) {
        if (item.ai_grantee != member.owner()) {
            sql::execute(psprintf("REVOKE ALL ON %s FROM %s", target_of(member), grantee_of(item)));
        }
    }
}

void copy_grants(const stored::Member& from, const stored::Member& to) {
    revoke_all(to);
    grant(grants_on(from), to, "");
    if (from.is_function()) {
        return;
    }
    for (const sql::Column& column : from.columns()) {
        const auto items =
            items_of(list_in(ATTNAME, SearchSysCacheCopyAttName(from.object.objectId, column.name),
                             Anum_pg_attribute_attacl));
        if (!items.empty() && to.is_function()) {
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("a hierarchy with parameters cannot keep the grants on column \"%s\"",
                           column.name),
                    errhint("Revoke them first."));
        }
        if (!items.empty() && get_attnum(to.object.objectId, column.name) != InvalidAttrNumber) {
            grant(items, to, psprintf("(%s)", quote_identifier(column.name)));
        }
    }
}

}  // namespace hierarchy::named
