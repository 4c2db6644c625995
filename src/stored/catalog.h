// Which objects make up a named hierarchy.
//
// There is no table of ours. Each hierarchy has a function whose body is one call of
// hierarchy_definition() with its other objects as regclass and regprocedure constants. The server
// keeps those through renames, dumps and upgrades, and drops the function with any of them.
#pragma once

#include "pg/call.h"
#include "sql/source.h"
#include "sql/sql_text.h"

extern "C" {
#include "catalog/objectaddress.h"
}

namespace hierarchy::stored {

// These words are stored in users' databases.
namespace role {
inline constexpr const char* kSource = "source";  // the source, with the fragments as columns
inline constexpr const char* kLive = "live";  // the generator's call, if it is not the main object
inline constexpr const char* kAnchor = "anchor";  // makes the stored rows depend on the source
inline constexpr const char* kRows = "rows";
inline constexpr const char* kMain = "main";  // what users read
inline constexpr const char* kKey = "key";    // its row type is that of a composite key
inline constexpr const char* kNavigator = "navigator";
}  // namespace role

struct Member {
    [[nodiscard]] bool is_function() const { return object.classId == ProcedureRelationId; }
    [[nodiscard]] bool has_role(const char* other) const { return same_text(role, other); }
    [[nodiscard]] Oid id() const { return object.objectId; }
    [[nodiscard]] Oid owner() const;
    [[nodiscard]] const char* name() const;
    [[nodiscard]] Oid schema() const;

    // Their names and types. A function that returns no table has none.
    [[nodiscard]] Array<sql::Column> columns() const;

    // With its schema, and a function's argument types.
    [[nodiscard]] const char* identity() const;

    // "VIEW", "TABLE" or "FUNCTION", and the identity.
    [[nodiscard]] const char* kind_and_identity() const;

    // An expression of type regclass or regprocedure.
    [[nodiscard]] const char* constant() const;

    [[nodiscard]] bool depends_on(const Member& other) const;

    void lock(LOCKMODE mode) const;

    const char* role;
    ObjectAddress object;
};

struct Named {
    [[nodiscard]] const Member* find(const char* role) const;
    [[nodiscard]] const Member& main() const { return *find(role::kMain); }
    [[nodiscard]] bool is_materialized() const { return find(role::kRows) != nullptr; }

    // The body of the function that records all this. `extension` is any function of ours.
    [[nodiscard]] const char* record(Oid extension) const;

    // Anyone can write a record, so it counts only if its owner has the rights of the owner of the
    // main object. One that does not is what ALTER ... OWNER on the main object alone leaves.
    [[nodiscard]] bool is_vouched_for() const;

    [[nodiscard]] bool has_one_owner() const;
    void check_one_owner() const;

    bool is_privileged = false;

    // In the order they were made. The function that records them is the last.
    Array<Member> members;
};

// All that there are, or those that one object is a member of.
Array<Named> all_named(Oid extension);
Array<Named> named_with(Oid extension, const ObjectAddress& member);

// The one that the call's first argument names, with its main object locked. For a change, it
// raises unless the current user owns it and the transaction may write to it.
enum class Use : std::uint8_t { kRead, kChange };
std::optional<Named> lock_named(const pg::Call& call, LOCKMODE mode, Use use = Use::kChange);

[[noreturn]] void refuse_missing(const pg::Call& call);

// The body of a SQL function, if the server holds it parsed.
Node* parsed_body(Oid function);

// The first argument as a name that may have a schema.
List* read_name(const pg::Call& call);

}  // namespace hierarchy::stored
