#include "stored/catalog.h"

#include "sql/commands.h"

extern "C" {
#include "access/genam.h"
#include "access/relation.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_rewrite.h"
#include "rewrite/rewriteSupport.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/syscache.h"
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
    std::array<ScanKeyData, 2> keys{};
    ScanKeyInit(&keys[0], Anum_pg_depend_refclassid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object.classId));
    ScanKeyInit(&keys[1], Anum_pg_depend_refobjid, BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(object.objectId));
    Relation catalog = table_open(DependRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(catalog, DependReferenceIndexId, true, nullptr,
                                          keys.size(), keys.data());
    List* found = NIL;
    while (HeapTuple tuple = systable_getnext(scan)) {
        if (const auto* link = reinterpret_cast<Form_pg_depend>(GETSTRUCT(tuple));
            link->classid == in_catalog) {
            found = list_append_unique_oid(found, link->objid);
        }
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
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
    return is_whole &&
                   (named.is_vouched_for() || std::ranges::any_of(named.members, underlies_main))
               ? std::optional(named)
               : std::nullopt;
}

void check_may_change(const pg::Call& call, const Member& main) {
    if (!has_privs_of_role(GetUserId(), main.owner())) {
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("must be owner of hierarchy %s", main.name()));
    }
    // A read-only transaction may still write to temporary tables.
    if (main.is_function() || !isTempNamespace(get_rel_namespace(main.object.objectId))) {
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
            if (named.main().object.objectId == candidate.objectId &&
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
    HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    if (!HeapTupleIsValid(tuple)) {
        return nullptr;
    }
    bool is_null = true;
    const Datum stored = SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_prosqlbody, &is_null);
    void* body = is_null ? nullptr : stringToNode(TextDatumGetCString(stored));
    ReleaseSysCache(tuple);
    return static_cast<Node*>(body);
}

Oid Member::owner() const {
    HeapTuple tuple =
        SearchSysCache1(is_function() ? PROCOID : RELOID, ObjectIdGetDatum(object.objectId));
    if (!HeapTupleIsValid(tuple)) {
        return InvalidOid;
    }
    const Oid owner = is_function() ? reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple))->proowner
                                    : reinterpret_cast<Form_pg_class>(GETSTRUCT(tuple))->relowner;
    ReleaseSysCache(tuple);
    return owner;
}

const char* Member::name() const {
    const char* name =
        is_function() ? get_func_name(object.objectId) : get_rel_name(object.objectId);
    return name != nullptr ? name : identity();
}

Oid Member::schema() const {
    return is_function() ? get_func_namespace(object.objectId) : get_rel_namespace(object.objectId);
}

Array<sql::Column> Member::columns() const {
    TupleDesc shape = nullptr;
    if (is_function()) {
        get_func_result_type(object.objectId, nullptr, &shape);
    } else {
        Relation relation = relation_open(object.objectId, AccessShareLock);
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
    return psprintf("%s %s",
                    is_function()                                      ? "FUNCTION"
                    : get_rel_relkind(object.objectId) == RELKIND_VIEW ? "VIEW"
                                                                       : "TABLE",
                    identity());
}

const char* Member::constant() const {
    return sql::typed_string(identity(), is_function() ? "regprocedure" : "regclass");
}

bool Member::depends_on(const Member& other) const {
    return is_function()
               ? list_member_oid(dependents(other.object, ProcedureRelationId), object.objectId)
               : list_member_oid(dependents(other.object, RewriteRelationId),
                                 get_rewrite_oid(object.objectId, ViewSelectRuleName, true));
}

const Member* Named::find(const char* role) const {
    const Member* found = std::ranges::find_if(
        members, [&](const Member& member) { return same_text(member.role, role); });
    return found == members.end() ? nullptr : found;
}

const char* Named::record(Oid extension) const {
    return psprintf("RETURN %s(%s, %s)", sql::name_beside(extension, kRecorder),
                    is_privileged ? "true" : "false", sql::join(members.count(), ", ", [&](int i) {
                        return psprintf("%s, %s", sql::typed_string(members[i].role, "text"),
                                        members[i].constant());
                    }));
}

bool Named::is_vouched_for() const {
    return has_privs_of_role(members[members.count() - 1].owner(), main().owner());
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
                errhint("To give them one, run:\n%s",
                        sql::join(commands.count(), "\n", [&](int i) { return commands[i]; })));
    }
}

Array<Named> named_with(Oid extension, const ObjectAddress& member) {
    const List* functions = dependents(member, ProcedureRelationId);
    Array<Named> found;
    const Oid recording = recorder(extension).objectId;
    for (int i = 0; i < list_length(functions); ++i) {
        CHECK_FOR_INTERRUPTS();
        if (const auto named = read_record(list_nth_oid(functions, i), recording)) {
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
        if (std::exchange(locked, main.object.objectId) == main.object.objectId) {
            return named;
        }
        if (main.is_function()) {
            LockDatabaseObject(ProcedureRelationId, locked, 0, mode);
        } else {
            LockRelationOid(locked, mode);
        }
    }
}

void refuse_missing(const pg::Call& call) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("hierarchy \"%s\" does not exist", NameListToString(read_name(call))),
            errhint("The view hierarchy_definitions lists those that do."));
}

}  // namespace hierarchy::stored
