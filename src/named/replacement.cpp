#include "named/replacement.h"

#include "named/grants.h"
#include "sql/commands.h"

extern "C" {
#include "access/relation.h"
#include "access/xact.h"
#include "commands/comment.h"
#include "commands/tablecmds.h"
#include "storage/lmgr.h"
#include "utils/rel.h"
}

namespace hierarchy::named {
namespace {

bool has_role(const stored::Member& member, const char* role) {
    return same_text(member.role, role);
}

// Users grant and comment on these.
bool is_public(const stored::Member& member) {
    return has_role(member, stored::role::kMain) || has_role(member, stored::role::kNavigator);
}

const char* name_aside(Oid object) {
    return psprintf("hierarchy_replaced_%u", object);
}

// Renames the old table's indexes, so that those of the new table can have their names.
void set_indexes_aside(Oid table) {
    Relation relation = relation_open(table, NoLock);
    const List* indexes = RelationGetIndexList(relation);
    relation_close(relation, NoLock);
    for (int i = 0; i < list_length(indexes); ++i) {
        RenameRelationInternal(list_nth_oid(indexes, i), name_aside(list_nth_oid(indexes, i)), true,
                               true);
        CommandCounterIncrement();
    }
}

void copy_comments(const stored::Member& old, const stored::Member& fresh) {
    const Oid from = old.object.objectId;
    const Oid to = fresh.object.objectId;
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

}  // namespace

Replacement::Replacement(const stored::Named& old) : old_(old) {
    // No object can come to depend on one that is locked.
    for (const stored::Member& member : old_.members) {
        member.is_function() ? LockDatabaseObject(ProcedureRelationId, member.object.objectId, 0,
                                                  AccessExclusiveLock)
                             : LockRelationOid(member.object.objectId, AccessExclusiveLock);
        fates_.add(Fate::kUndecided);
        successions_.add(
            {get_namespace_name_or_temp(member.schema()), member.name(), member.columns(), {}});
    }
    dependents_ = Dependent::of(old_);
    for (int i = 0; i < old_.members.count(); ++i) {
        if (!has_role(old_.members[i], stored::role::kMain) &&
            !has_role(old_.members[i], stored::role::kKey)) {
            set_aside(i);
        }
    }
}

bool Replacement::owns(Oid catalog, Oid object) const {
    return std::ranges::any_of(old_.members, [&](const stored::Member& member) {
        return member.object.classId == catalog && member.object.objectId == object;
    });
}

void Replacement::set_aside(int index) {
    const stored::Member& member = old_.members[index];
    if (std::exchange(fates_[index], Fate::kSetAside) == Fate::kUndecided) {
        sql::execute(psprintf("ALTER %s RENAME TO %s", member.kind_and_identity(),
                              name_aside(member.object.objectId)));
        if (has_role(member, stored::role::kRows)) {
            set_indexes_aside(member.object.objectId);
        }
    }
}

void Replacement::make_way(const char* role) {
    if (const stored::Member* member = old_.find(role)) {
        set_aside(static_cast<int>(member - old_.members.data()));
    }
}

// The view of a key is kept only under the name that the new one would have.
bool Replacement::keeps_view(const char* role, std::span<const rows::Offer> columns) {
    const stored::Member* member = old_.find(role);
    const auto is_same = [](const sql::Column& old, const rows::Offer& fresh) {
        const sql::Expression& a = old.expression;
        const sql::Expression& b = fresh.expression;
        return same_text(old.name, fresh.name) && a.type == b.type && a.typmod == b.typmod &&
               a.collation == b.collation;
    };
    if (member == nullptr || member->is_function() ||
        fates_[member - old_.members.data()] != Fate::kUndecided ||
        (has_role(*member, stored::role::kKey) &&
         (member->schema() != old_.main().schema() ||
          !same_text(member->name(),
                     psprintf("%s__%s", successions_[&old_.main() - old_.members.data()].name,
                              stored::role::kKey)))) ||
        !std::ranges::equal(member->columns(), columns, is_same)) {
        make_way(role);
        return false;
    }
    fates_[member - old_.members.data()] = Fate::kKept;
    return true;
}

void Replacement::find_successors(const stored::Named& fresh) {
    for (int i = 0; i < old_.members.count(); ++i) {
        const stored::Member& old = old_.members[i];
        if (fates_[i] == Fate::kKept) {
            continue;
        }
        set_aside(i);
        for (const stored::Member& member : fresh.members) {
            if (!has_role(member, old.role) || !same_text(member.name(), successions_[i].name)) {
                continue;
            }
            successions_[i].successor = member;
            if (is_public(member)) {
                copy_grants(old, member);
            }
            if (has_role(member, stored::role::kMain)) {
                copy_comments(old, member);
            }
        }
    }
}

void Replacement::redefine_dependents(bool attached, const stored::Named& fresh) const {
    Array<const char*> obstacles;
    for (const Dependent& dependent : dependents_) {
        bool is_affected = false;
        for (int i = 0; i < old_.members.count(); ++i) {
            is_affected =
                is_affected || (fates_[i] == Fate::kSetAside && dependent.uses(old_.members[i]));
        }
        if (is_affected && dependent.is_attached() == attached) {
            if (const char* obstacle = dependent.redefine(successions_)) {
                obstacles.add(obstacle);
            }
        }
    }
    if (!obstacles.empty()) {
        ereport(
            ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
            errmsg("cannot replace hierarchy %s because other objects depend on what would change",
                   fresh.main().name()),
            errdetail_internal(
                "%s", sql::join(obstacles.count(), "\n", [&](int i) { return obstacles[i]; })),
            errhint("Drop those objects first, and create them again afterwards."));
    }
}

void Replacement::finish(const stored::Named& fresh) {
    if (fresh.find(stored::role::kSource)->depends_on(old_.main())) {
        ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                errmsg("hierarchy %s cannot be its own source", fresh.main().name()));
    }
    find_successors(fresh);
    redefine_dependents(false, fresh);

    // What is left, such as a column of the view's row type, makes the server refuse the drop.
    ErrorContextCallback callback{
        error_context_stack,
        [](void* name) {
            if (geterrcode() == ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST) {
                errmsg(
                    "cannot replace hierarchy %s because other objects depend on what would change",
                    static_cast<const char*>(name));
                errhint("Drop those objects first, and create them again afterwards.");
            }
        },
        const_cast<char*>(fresh.main().name())};
    error_context_stack = &callback;
    for (int i = old_.members.count(); i-- > 0;) {
        if (fates_[i] == Fate::kSetAside) {
            sql::execute(psprintf("DROP %s", old_.members[i].kind_and_identity()));
        }
    }
    error_context_stack = callback.previous;
    redefine_dependents(true, fresh);
}

}  // namespace hierarchy::named
