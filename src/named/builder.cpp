// Every object is made by an ordinary SQL command, so that privileges, event triggers and dumps
// treat it like any other. Each is noted as it is made, and the function that records them all
// comes last. They are made in the caller's transaction, so an error leaves none.
#include "named/builder.h"

#include "sql/commands.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "commands/comment.h"
#include "utils/catcache.h"
#include "utils/syscache.h"
}

namespace hierarchy::named {
namespace {

constexpr const char* kRecordRole = "definition";
// In the order that the objects are made.
constexpr std::array kSuffixes{"__source",  "__live",      "__anchor",     "__rows",
                               "",          "__key",       "_descendants", "_ancestors",
                               "_siblings", "__definition"};
constexpr int kLongestSuffix = 12;

const char* comment_for(const char* name) {
    return psprintf("part of the hierarchy %s; hierarchy_drop() removes it",
                    quote_identifier(name));
}

// In the order of their OIDs, which is almost always that in which they were made.
Array<Oid> find_functions(const char* name, Oid schema) {
    CatCList* namesakes = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
    Array<Oid> found;
    for (int i = 0; i < namesakes->n_members; ++i) {
        const auto* form = reinterpret_cast<Form_pg_proc>(GETSTRUCT(&namesakes->members[i]->tuple));
        if (form->pronamespace == schema) {
            found.add(form->oid);
        }
    }
    ReleaseSysCacheList(namesakes);
    std::ranges::sort(found);
    return found;
}

bool is_too_long(const char* name) {
    return std::strlen(name) >= NAMEDATALEN - kLongestSuffix;
}

// Finds the objects that a DROP ... CASCADE left behind. A renamed hierarchy still has the function
// that records it, so its objects do not count.
Array<stored::Member> remains_in(Oid schema, const char* name) {
    Array<stored::Member> remains;
    if (is_too_long(name) ||
        !find_functions(psprintf("%s__%s", name, kRecordRole), schema).empty()) {
        return remains;
    }
    for (const char* suffix : kSuffixes) {
        const char* wanted = psprintf("%s%s", name, suffix);
        Array<stored::Member> namesakes;
        namesakes.add({"", {RelationRelationId, get_relname_relid(wanted, schema), 0}});
        for (const Oid function : find_functions(wanted, schema)) {
            namesakes.add({"", {ProcedureRelationId, function, 0}});
        }
        for (const stored::Member& member : namesakes) {
            const char* comment = GetComment(member.id(), member.object.classId, 0);
            const auto underlies = [&](const stored::Member& other) {
                return member.depends_on(other);
            };
            if (suffix[0] == '\0' ? std::ranges::any_of(remains, underlies)
                                  : comment != nullptr && same_text(comment, comment_for(name))) {
                remains.add(member);
            }
        }
    }
    return remains;
}

}  // namespace

Builder::Builder(const pg::Call& call, const Parameters& parameters, bool is_privileged,
                 Replacement* replacement)
    : extension_(call.arguments.function()),
      parameters_(parameters),
      replacement_(replacement),
      named_{is_privileged, {}} {
    sql::check_writable(call);
    RangeVar* name = makeRangeVarFromNameList(stored::read_name(call));
    if (replacement != nullptr) {
        name->schemaname = get_namespace_name_or_temp(replacement->old().main().schema());
    }
    schema_ = RangeVarGetAndCheckCreationNamespace(name, NoLock, nullptr);
    name_ = name->relname;
    if (is_too_long(name_)) {
        ereport(ERROR, errcode(ERRCODE_NAME_TOO_LONG),
                errmsg("hierarchy name \"%s\" is too long", name_),
                errdetail("It can have at most %d bytes, to leave room for suffixes such as "
                          "\"_descendants\".",
                          NAMEDATALEN - 1 - kLongestSuffix));
    }
    // If several of the names are taken, the error names the hierarchy's own.
    auto suffixes = kSuffixes;
    std::swap(suffixes[0], *std::ranges::find(suffixes, std::string_view()));
    for (const char* suffix : suffixes) {
        // Only a hierarchy with a composite key has this view. 0.1.0 did not reserve its name, so
        // others must not need it to be free.
        if (same_text(suffix, "__key")) {
            continue;
        }
        const char* wanted = psprintf("%s%s", name_, suffix);
        const bool is_navigator = suffix[0] == '_' && suffix[1] != '_';
        const auto is_taken = [&](Oid catalog, Oid object) {
            return OidIsValid(object) &&
                   (replacement == nullptr || !replacement->owns(catalog, object));
        };
        const bool is_relation =
            !is_navigator && is_taken(RelationRelationId, get_relname_relid(wanted, schema_));
        const bool is_function = std::ranges::any_of(
            find_functions(wanted, schema_),
            [&](Oid function) { return is_taken(ProcedureRelationId, function); });
        if (is_relation || is_function) {
            ereport(ERROR,
                    errcode(is_relation ? ERRCODE_DUPLICATE_TABLE : ERRCODE_DUPLICATE_FUNCTION),
                    errmsg("cannot create hierarchy \"%s\": %s \"%s\" already exists", name_,
                           is_relation ? "relation" : "function", wanted),
                    errhint("Choose another name. If it belongs to a hierarchy, pass replace => "
                            "true, or remove it with hierarchy_drop()."));
        }
    }
}

bool Builder::is_temporary() const {
    return isTempNamespace(schema_);
}

const char* Builder::bare_name(const char* role) const {
    return same_text(role, stored::role::kMain) ? name_ : psprintf("%s__%s", name_, role);
}

const char* Builder::qualified(const char* name) const {
    return quote_qualified_identifier(get_namespace_name_or_temp(schema_), name);
}

stored::Member Builder::add(const char* role, Oid catalog, Oid object) {
    const stored::Member member = named_.members.add({role, {catalog, object, 0}});
    if (!same_text(role, stored::role::kMain)) {
        sql::execute(psprintf("COMMENT ON %s IS %s", member.kind_and_identity(),
                              sql::quote_string(comment_for(name_))));
    }
    return member;
}

stored::Member Builder::add_relation(const char* role, const char* command) {
    sql::execute(command);
    return add(role, RelationRelationId, get_relname_relid(bare_name(role), schema_));
}

stored::Member Builder::add_view(const char* role, std::span<const rows::Offer> columns,
                                 const char* options, const char* query) {
    const bool is_kept = replacement_ != nullptr && replacement_->keeps_view(role, columns);
    return add_relation(role, psprintf("CREATE %sVIEW %s %s AS %s", is_kept ? "OR REPLACE " : "",
                                       name_of(role), options, query));
}

// The one of that name that has just been made.
Oid Builder::new_function(const char* name) const {
    const Array<Oid> namesakes = find_functions(name, schema_);
    return *std::ranges::find_if(namesakes, [&](Oid function) {
        return std::ranges::none_of(named_.members, [&](const stored::Member& member) {
            return member.is_function() && member.id() == function;
        });
    });
}

// A body of this form is held parsed, with its dependencies, and the planner inlines it.
stored::Member Builder::add_function(const char* role, const char* name, const char* arguments,
                                     std::span<const rows::Offer> columns, const char* query) {
    if (replacement_ != nullptr) {
        replacement_->make_way(role);
    }
    const char* result = sql::join_all(columns, ", ", [](const rows::Offer& column) {
        return psprintf("%s %s", quote_identifier(column.name),
                        sql::type_name(column.expression.type));
    });
    sql::execute(psprintf(
        "CREATE FUNCTION %s(%s) RETURNS TABLE (%s) LANGUAGE sql STABLE BEGIN ATOMIC %s; END",
        qualified(name), arguments, result, query));
    return add(role, ProcedureRelationId, new_function(name));
}

stored::Member Builder::add_query(const char* role, std::span<const rows::Offer> columns,
                                  const char* query) {
    if (parameters_.count() == 0) {
        return add_view(role, columns, "WITH (security_invoker)", query);
    }
    const bool is_main = same_text(role, stored::role::kMain);
    return add_function(role, bare_name(role), is_main ? parameters_.written : parameters_.declared,
                        columns, query);
}

stored::Member Builder::add_navigator(const char* direction, const char* arguments,
                                      std::span<const rows::Offer> columns, const char* query) {
    const stored::Member member = add_function(
        stored::role::kNavigator, psprintf("%s_%s", name_, direction),
        psprintf("%s%s%s", parameters_.declared, parameters_.count() > 0 ? ", " : "", arguments),
        columns, query);
    sql::execute(psprintf("GRANT EXECUTE ON %s TO PUBLIC", member.kind_and_identity()));
    return member;
}

void Builder::finish() {
    sql::execute(psprintf("CREATE FUNCTION %s() RETURNS boolean LANGUAGE sql STABLE %s",
                          name_of(kRecordRole), named_.record(extension_)));
    add(kRecordRole, ProcedureRelationId, new_function(bare_name(kRecordRole)));
    if (replacement_ != nullptr) {
        replacement_->finish(named_);
    }
}

Array<stored::Member> remains_of(const pg::Call& call) {
    const RangeVar* name = makeRangeVarFromNameList(stored::read_name(call));
    const List* schemas = name->schemaname != nullptr
                              ? lappend_oid(NIL, LookupExplicitNamespace(name->schemaname, true))
                              : fetch_search_path(true);
    for (const Oid schema : oids_of(schemas)) {
        if (const auto remains = remains_in(schema, name->relname); !remains.empty()) {
            return remains;
        }
    }
    return {};
}

}  // namespace hierarchy::named
