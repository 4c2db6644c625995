// What the arguments of a guard's trigger mean, and whether a writer may have them evaluated.
//
// Any role with the TRIGGER privilege may have written them, and the catalog does not say who did.
// Their meaning must be the same for every writer, so their names are looked up as the table's
// owner, on a search path that follows from the table alone. No function can run meanwhile.
#pragma once

#include "rows/key_type.h"

extern "C" {
#include "utils/rel.h"
}

namespace hierarchy::guard {

// A trigger's call of one of the two guards.
struct GuardCall {
    // `arguments` are the trigger's strings. Raises unless they have the form that the guard takes.
    static GuardCall of(const char* function, List* arguments);

    // The call as it would be written with other keys, for a hint.
    [[nodiscard]] const char* with_keys(const char* list) const;

    const char* function;
    std::optional<Id> max_depth;
    List* keys;  // strings: none, or the node key and then each parent key
};

// The parts of one key, over the guarded table. They are analysed, and no constant is folded yet.
struct KeyParts {
    List* written = NIL;
    List* compared = NIL;  // the same, cast to the types in which they are compared
};

struct Keys {
    static Keys of(Relation table, const GuardCall& guard);

    // The schemas for the names in the bodies of the keys' functions: those of the table's types,
    // of those functions, and of the table.
    [[nodiscard]] List* schemas_for_bodies(Relation table) const;

    [[nodiscard]] Node* all_parts() const;

    Array<rows::KeyType> types;
    Array<KeyParts> sides;  // the node key, and then each parent key
};

// The functions that an expression calls, through operators and casts too.
List* functions_in(Node* expression);

// A search path of the system's schema and these, with the temporary one last.
const char* search_path_of(const List* schemas);

// Whether the same strings are equal under both collations.
bool agree_on_equality(Oid collation, Oid other);

[[noreturn]] void refuse_key_form(const char* guard);

// Why the writer is refused. Both are null if it is not.
struct Objection {
    const char* detail = nullptr;
    const char* hint = nullptr;
};

// `leaves` are the OIDs of the tables that hold the rows, which must be locked.
Objection objection_to(const Keys& keys, Relation table, const List* leaves);

// Whether the current user may read these columns, as pull_varattnos() numbers them, in every row.
bool may_read_all_rows(Oid table, const Bitmapset* columns);

Bitmapset* columns_in(Node* expression);

}  // namespace hierarchy::guard
