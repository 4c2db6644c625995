#include "named/replacement.h"

#include "pg/catalogs.h"
#include "sql/commands.h"

extern "C" {
#include "access/relation.h"
#include "access/xact.h"
#include "commands/comment.h"
#include "commands/tablecmds.h"
#include "utils/rel.h"
}

namespace hierarchy::named {
namespace {

using Fate = OldMember::Fate;

std::span<const AclItem> items_in(const Acl* list) {
    return {ACL_DAT(list), static_cast<std::size_t>(ACL_NUM(list))};
}

std::span<const AclItem> grants_on(const stored::Member& member) {
    const auto list = member.is_function()
                          ? pg::cached_value(PROCOID, member.id(), Anum_pg_proc_proacl)
                          : pg::cached_value(RELOID, member.id(), Anum_pg_class_relacl);
    const ObjectType kind = member.is_function() ? OBJECT_FUNCTION : OBJECT_TABLE;
    return items_in(list.has_value() ? DatumGetAclP(*list) : acldefault(kind, member.owner()));
}

std::span<const AclItem> grants_on(const stored::Member& view, const char* column) {
    HeapTuple tuple = SearchSysCacheCopyAttName(view.id(), column);
    bool is_null = true;
    const Datum list =
        tuple == nullptr ? 0 : SysCacheGetAttr(ATTNAME, tuple, Anum_pg_attribute_attacl, &is_null);
    return is_null ? std::span<const AclItem>() : items_in(DatumGetAclP(list));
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

// Gives `to` the grants of `from` and no others, on columns of the same name too. SELECT on a view
// and EXECUTE on a function stand for each other.
void copy_grants(const stored::Member& from, const stored::Member& to) {
    revoke_all(to);
    grant(grants_on(from), to, "");
    if (from.is_function()) {
        return;
    }
    for (const sql::Column& column : from.columns()) {
        const auto items = grants_on(from, column.name);
        if (!items.empty() && to.is_function()) {
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("a hierarchy with parameters cannot keep the grants on column \"%s\"",
                           column.name),
                    errhint("Revoke them first."));
        }
        if (!items.empty() && get_attnum(to.id(), column.name) != InvalidAttrNumber) {
            grant(items, to, psprintf("(%s)", quote_identifier(column.name)));
        }
    }
}

const char* name_aside(Oid object) {
    return psprintf("hierarchy_replaced_%u", object);
}

// Renames the old table's indexes, so that those of the new table can have their names.
void set_indexes_aside(Oid table) {
    Relation relation = relation_open(table, NoLock);
    const List* indexes = RelationGetIndexList(relation);
    relation_close(relation, NoLock);
    for (const Oid index : oids_of(indexes)) {
        RenameRelationInternal(index, name_aside(index), true, true);
        CommandCounterIncrement();
    }
}

void copy_comments(const stored::Member& old, const stored::Member& fresh) {
    const Oid from = old.id();
    const Oid to = fresh.id();
    CreateComments(to, fresh.object.classId, 0, GetComment(from, old.object.classId, 0));
    if (old.is_function() || fresh.is_function()) {
        return;
    }
    for (const sql::Column& column : fresh.columns()) {
        if (const AttrNumber before = get_attnum(from, column.name); before > 0) {
            CreateComments(to, RelationRelationId, get_attnum(to, column.name),
                           GetComment(from, RelationRelationId, before));
        }
    }
}

void set_aside(OldMember& old) {
    if (std::exchange(old.fate, Fate::kSetAside) == Fate::kUndecided) {
        sql::execute(psprintf("ALTER %s RENAME TO %s", old.member.kind_and_identity(),
                              name_aside(old.member.id())));
        if (old.member.has_role(stored::role::kRows)) {
            set_indexes_aside(old.member.id());
        }
    }
}

// Words the error that is being raised.
int say_depended_on(const char* name) {
    errmsg("cannot replace hierarchy %s because other objects depend on what would change", name);
    return errhint("Drop those objects first, and create them again afterwards.");
}

}  // namespace

void revoke_all(const stored::Member& member) {
    for (const AclItem& item : grants_on(member)) {
        if (item.ai_grantee != member.owner()) {
            sql::execute(psprintf("REVOKE ALL ON %s FROM %s", target_of(member), grantee_of(item)));
        }
    }
}

Replacement::Replacement(const stored::Named& old) : old_(old) {
    // No object can come to depend on one that is locked.
    for (const stored::Member& member : old_.members) {
        member.lock(AccessExclusiveLock);
        members_.add(
            {member, get_namespace_name_or_temp(member.schema()), member.name(), member.columns()});
    }
    dependents_ = Dependent::of(old_);
    for (OldMember& each : members_) {
        if (!each.member.has_role(stored::role::kMain) &&
            !each.member.has_role(stored::role::kKey)) {
            set_aside(each);
        }
    }
}

bool Replacement::owns(Oid catalog, Oid object) const {
    return std::ranges::any_of(old_.members, [&](const stored::Member& member) {
        return member.object.classId == catalog && member.id() == object;
    });
}

OldMember* Replacement::find(const char* role) {
    const stored::Member* member = old_.find(role);
    return member == nullptr ? nullptr : &members_[member - old_.members.data()];
}

void Replacement::make_way(const char* role) {
    if (OldMember* old = find(role)) {
        set_aside(*old);
    }
}

// The view of a key is kept only under the name that the new one would have.
bool Replacement::keeps_view(const char* role, std::span<const rows::Offer> columns) {
    OldMember* old = find(role);
    const OldMember* main = find(stored::role::kMain);
    const auto is_same = [](const sql::Column& before, const rows::Offer& fresh) {
        const sql::Expression& a = before.expression;
        const sql::Expression& b = fresh.expression;
        return same_text(before.name, fresh.name) && a.type == b.type && a.typmod == b.typmod &&
               a.collation == b.collation;
    };
    if (old == nullptr || old->member.is_function() || old->fate != Fate::kUndecided ||
        (old->member.has_role(stored::role::kKey) &&
         (!same_text(old->schema, main->schema) ||
          !same_text(old->name, psprintf("%s__%s", main->name, role)))) ||
        !std::ranges::equal(old->columns, columns, is_same)) {
        make_way(role);
        return false;
    }
    old->fate = Fate::kKept;
    return true;
}

void Replacement::find_successors(const stored::Named& fresh) {
    for (OldMember& old : members_) {
        if (old.fate == Fate::kKept) {
            continue;
        }
        set_aside(old);
        for (const stored::Member& member : fresh.members) {
            if (!member.has_role(old.member.role) || !same_text(member.name(), old.name)) {
                continue;
            }
            old.successor = member;
            if (member.has_role(stored::role::kMain) || member.has_role(stored::role::kNavigator)) {
                copy_grants(old.member, member);
            }
            if (member.has_role(stored::role::kMain)) {
                copy_comments(old.member, member);
            }
        }
    }
}

void Replacement::redefine_dependents(bool attached, const stored::Named& fresh) const {
    Array<const char*> obstacles;
    for (const Dependent& dependent : dependents_) {
        const bool is_affected = std::ranges::any_of(members_, [&](const OldMember& old) {
            return old.fate == Fate::kSetAside && list_member_oid(dependent.used, old.member.id());
        });
        if (is_affected && dependent.is_attached == attached) {
            if (const char* obstacle = dependent.redefine(members_)) {
                obstacles.add(obstacle);
            }
        }
    }
    if (!obstacles.empty()) {
        ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                say_depended_on(fresh.main().name()),
                errdetail_internal("%s", sql::join_all(obstacles, "\n")));
    }
}

void Replacement::finish(const stored::Named& fresh) {
    const char* name = fresh.main().name();
    if (fresh.find(stored::role::kSource)->depends_on(old_.main())) {
        ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                errmsg("hierarchy %s cannot be its own source", name));
    }
    find_successors(fresh);
    redefine_dependents(false, fresh);

    // What is left, such as a column of the view's row type, makes the server refuse the drop.
    const auto reword = [&] {
        if (geterrcode() == ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST) {
            say_depended_on(name);
        }
    };
    with_error_context(reword, [&] {
        for (int i = members_.count(); i-- > 0;) {
            if (members_[i].fate == Fate::kSetAside) {
                sql::execute(psprintf("DROP %s", members_[i].member.kind_and_identity()));
            }
        }
    });
    redefine_dependents(true, fresh);
}

}  // namespace hierarchy::named
