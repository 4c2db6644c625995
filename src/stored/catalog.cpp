#include "stored/catalog.h"

#include "pg/catalogs.h"
#include "sql/commands.h"

extern "C" {
#include "access/relation.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_rewrite.h"
#include "rewrite/rewriteSupport.h"
#include "storage/lmgr.h"
#include "utils/rel.h"
#include "utils/varlena.h"
}

namespace hierarchy::stored {
namespace {

constexpr const char* kRecorder = "hierarchy_definition";

ObjectAddress recorder(Oid extension) {
    const std::array<Oid, 2> types{BOOLOID, ANYOID};
    const Oid function =
        GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(kRecorder),
                        PointerGetDatum(buildoidvector(types.data(), types.size())),
                        ObjectIdGetDatum(get_func_namespace(extension)));
    return {ProcedureRelationId, function, 0};
}

// The objects in one catalog that depend on an object.
List* dependents(const ObjectAddress& object, Oid in_catalog) {
    List* found = NIL;
    for (HeapTuple tuple : pg::catalog_rows(DependRelationId, DependReferenceIndexId,
                                            {{Anum_pg_depend_refclassid, object.classId},
                                             {Anum_pg_depend_refobjid, object.objectId}})) {
        if (const auto* link = reinterpret_cast<Form_pg_depend>(GETSTRUCT(tuple));
            link->classid == in_catalog) {
            found = list_append_unique_oid(found, link->objid);
        }
    }
    return found;
}

// The arguments of the function's one call of the recorder, if that is all its body.
const List* recorded_by(Oid function, Oid recorder) {
    Node* body = parsed_body(function);
    if (body == nullptr || !IsA(body, Query) || castNode(Query, body)->targetList == NIL) {
        return NIL;
    }
    Expr* call = linitial_node(TargetEntry, castNode(Query, body)->targetList)->expr;
    return IsA(call, FuncExpr) && castNode(FuncExpr, call)->funcid == recorder
               ? castNode(FuncExpr, call)->args
               : NIL;
}

// Reads the hierarchy that a function records. Anyone can write such a function, so it is ignored
// unless its owner has the main object's rights, or owns something that the main object is built
// on.
std::optional<Named> read_record(Oid function, Oid recorder) {
    const List* arguments = recorded_by(function, recorder);
    const auto constant = [&](int i, Oid type) -> const Const* {
        const auto* argument = static_cast<Node*>(list_nth(arguments, i));
        const auto* value = reinterpret_cast<const Const*>(argument);
        return IsA(argument, Const) && value->consttype == type && !value->constisnull ? value
                                                                                       : nullptr;
    };
    if (list_length(arguments) % 2 == 0 || constant(0, BOOLOID) == nullptr) {
        return std::nullopt;
    }
    Named named{DatumGetBool(constant(0, BOOLOID)->constvalue), {}};
    for (int i = 1; i < list_length(arguments); i += 2) {
        const Const* role = constant(i, TEXTOID);
        const Const* relation = constant(i + 1, REGCLASSOID);
        const Const* object = relation != nullptr ? relation : constant(i + 1, REGPROCEDUREOID);
        if (role == nullptr || object == nullptr) {
            return std::nullopt;
        }
        const Oid catalog = relation != nullptr ? RelationRelationId : ProcedureRelationId;
        named.members.add({TextDatumGetCString(role->constvalue),
                           {catalog, DatumGetObjectId(object->constvalue), 0}});
    }
    const Member& record = named.members.add({"", {ProcedureRelationId, function, 0}});
    const bool is_whole =
        named.find(role::kMain) != nullptr && named.find(role::kSource) != nullptr &&
        (!named.is_materialized() || named.find(role::kLive) != nullptr) &&
        std::ranges::all_of(named.members, [](auto& m) { return OidIsValid(m.owner()); });
    const auto underlies_main = [&](const Member& member) {
        return member.owner() == record.owner() && named.main().depends_on(member);
    };
    if (is_whole &&
        (named.is_vouched_for() || std::ranges::any_of(named.members, underlies_main))) {
        return named;
    }
    return std::nullopt;
}

void check_may_change(const pg::Call& call, const Member& main) {
    if (!has_privs_of_role(GetUserId(), main.owner())) {
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("must be owner of hierarchy %s", main.name()));
    }
    // A read-only transaction may still write to temporary tables.
    if (main.is_function() || !isTempNamespace(get_rel_namespace(main.id()))) {
        sql::check_writable(call);
    }
}

std::optional<Named> find_named(const pg::Call& call) {
    List* name = read_name(call);
    Array<ObjectAddress> candidates;
    candidates.add(
        {RelationRelationId, RangeVarGetRelid(makeRangeVarFromNameList(name), NoLock, true), 0});
    for (FuncCandidateList function =
             FuncnameGetCandidates(name, -1, NIL, false, false, false, true);
         function != nullptr; function = function->next) {
        candidates.add({ProcedureRelationId, function->oid, 0});
    }
    std::optional<Named> found;
    for (const ObjectAddress& candidate : candidates) {
        for (const Named& named : named_with(call.arguments.function(), candidate)) {
            if (named.main().id() == candidate.objectId &&
                (!found.has_value() || !found->is_vouched_for())) {
                found = named;
            }
        }
        if (found.has_value()) {
            break;
        }
    }
    return found;
}

}  // namespace

Node* parsed_body(Oid function) {
    const auto body = pg::cached_value(PROCOID, function, Anum_pg_proc_prosqlbody);
    return body.has_value() ? as_node(stringToNode(TextDatumGetCString(*body))) : nullptr;
}

Oid Member::owner() const {
    const Datum key = ObjectIdGetDatum(id());
    return is_function() ? GetSysCacheOid1(PROCOID, Anum_pg_proc_proowner, key)
                         : GetSysCacheOid1(RELOID, Anum_pg_class_relowner, key);
}

const char* Member::name() const {
    const char* name = is_function() ? get_func_name(id()) : get_rel_name(id());
    return name != nullptr ? name : identity();
}

Oid Member::schema() const {
    return is_function() ? get_func_namespace(id()) : get_rel_namespace(id());
}

Array<sql::Column> Member::columns() const {
    TupleDesc shape = nullptr;
    if (is_function()) {
        get_func_result_type(id(), nullptr, &shape);
    } else {
        Relation relation = relation_open(id(), AccessShareLock);
        shape = CreateTupleDescCopy(RelationGetDescr(relation));
        relation_close(relation, NoLock);
    }
    Array<sql::Column> columns;
    for (int i = 0; shape != nullptr && i < shape->natts; ++i) {
        if (const auto* column = TupleDescAttr(shape, i); !column->attisdropped) {
            columns.add({NameStr(column->attname),
                         {nullptr, column->atttypid, column->atttypmod, column->attcollation}});
        }
    }
    return columns;
}

const char* Member::identity() const {
    return getObjectIdentity(&object, false);
}

const char* Member::kind_and_identity() const {
    const bool is_view = !is_function() && get_rel_relkind(id()) == RELKIND_VIEW;
    const char* relation = is_view ? "VIEW" : "TABLE";
    return psprintf("%s %s", is_function() ? "FUNCTION" : relation, identity());
}

const char* Member::constant() const {
    return sql::typed_string(identity(), is_function() ? "regprocedure" : "regclass");
}

bool Member::depends_on(const Member& other) const {
    return is_function() ? list_member_oid(dependents(other.object, ProcedureRelationId), id())
                         : list_member_oid(dependents(other.object, RewriteRelationId),
                                           get_rewrite_oid(id(), ViewSelectRuleName, true));
}

void Member::lock(LOCKMODE mode) const {
    if (is_function()) {
        LockDatabaseObject(ProcedureRelationId, id(), 0, mode);
    } else {
        LockRelationOid(id(), mode);
    }
}

const Member* Named::find(const char* role) const {
    const Member* found =
        std::ranges::find_if(members, [&](const Member& member) { return member.has_role(role); });
    return found == members.end() ? nullptr : found;
}

const char* Named::record(Oid extension) const {
    const char* arguments = sql::join_all(members, ", ", [](const Member& member) {
        return psprintf("%s, %s", sql::typed_string(member.role, "text"), member.constant());
    });
    return psprintf("RETURN %s(%s, %s)", sql::name_beside(extension, kRecorder),
                    is_privileged ? "true" : "false", arguments);
}

bool Named::is_vouched_for() const {
    return has_privs_of_role(members.back().owner(), main().owner());
}

bool Named::has_one_owner() const {
    return std::ranges::all_of(
        members, [&](const Member& member) { return member.owner() == main().owner(); });
}

void Named::check_one_owner() const {
    Array<const char*> commands;
    for (const Member& member : members) {
        if (member.owner() != main().owner()) {
            commands.add(psprintf("ALTER %s OWNER TO %s;", member.kind_and_identity(),
                                  quote_identifier(GetUserNameFromId(main().owner(), false))));
        }
    }
    if (!commands.empty()) {
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the objects of hierarchy %s have different owners", main().name()),
                errhint("To give them one, run:\n%s", sql::join_all(commands, "\n")));
    }
}

Array<Named> named_with(Oid extension, const ObjectAddress& member) {
    Array<Named> found;
    const Oid recording = recorder(extension).objectId;
    for (const Oid function : oids_of(dependents(member, ProcedureRelationId))) {
        CHECK_FOR_INTERRUPTS();
        if (const auto named = read_record(function, recording)) {
            found.add(*named);
        }
    }
    return found;
}

Array<Named> all_named(Oid extension) {
    return named_with(extension, recorder(extension));
}

List* read_name(const pg::Call& call) {
    return textToQualifiedNameList(cstring_to_text(call.arguments.required_text("name")));
}

// While the lock is awaited, the hierarchy may be dropped, and another may take its name.
std::optional<Named> lock_named(const pg::Call& call, LOCKMODE mode, Use use) {
    for (Oid locked = InvalidOid;;) {
        const std::optional<Named> named = find_named(call);
        if (!named.has_value()) {
            return named;
        }
        const Member& main = named->main();
        if (use == Use::kChange) {
            check_may_change(call, main);
        }
        if (std::exchange(locked, main.id()) == main.id()) {
            return named;
        }
        main.lock(mode);
    }
}

void refuse_missing(const pg::Call& call) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("hierarchy \"%s\" does not exist", NameListToString(read_name(call))),
            errhint("The view hierarchy_definitions lists those that do."));
}

}  // namespace hierarchy::stored
