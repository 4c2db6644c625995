// The set-up of a guard's trigger: its keys, and the indexes that can find them.
#pragma once

#include "guard/guard_keys.h"
#include "sql/owner.h"
#include "sql/plan_cache.h"

extern "C" {
#include "commands/trigger.h"
}

namespace hierarchy::guard {

// The node key or a parent key in one table.
struct Side {
    // One of the index's first columns.
    struct Column {
        int part;   // of the key
        Oid equal;  // function
        Oid subtype;
        Oid collation;
    };

    List* parts = NIL;  // expressions
    Oid index = InvalidOid;
    Array<Column> columns;
};

// The guarded table, or one of its partitions.
struct Leaf {
    Oid relation;
    Side node;
    Array<Side> parents;
    Array<AttrNumber> key_columns;
};

// A trigger on a partition may be a copy of one on a table above it. This is the original.
struct Origin {
    Oid trigger;
    Oid relation = InvalidOid;
    TransactionId copied_by = InvalidTransactionId;  // as when it attached the partition
};
Origin origin_of(Oid trigger);

struct GuardPlan : sql::CallPlan {
    // The call's subject is the original trigger.
    explicit GuardPlan(const pg::Call& call);

    [[nodiscard]] const Leaf& leaf(Oid relation) const;

    // Whether the links that were read under the other plan hold under this one.
    [[nodiscard]] bool has_links_of(const GuardPlan& other) const;

    // Runs code that evaluates keys. The writer's search path must not reach their functions.
    template <typename Body>
    void evaluating(Body body) const {
        if (search_path == nullptr) {
            body();
        } else {
            sql::with_setting("search_path", search_path, body);
        }
    }

    Oid table = InvalidOid;
    std::optional<Id> max_depth;  // none for hierarchy_no_cycles

    // If there is one, the leaves have their key columns and no sides, so no key can be evaluated.
    Objection objection;

    const char* search_path = nullptr;  // null if the keys are bare columns
    Bitmapset* key_columns = nullptr;   // as pull_varattnos() numbers them
    Array<rows::KeyType> types;
    Array<Leaf> leaves;
    bool has_node_index = true;
    bool has_parent_index = true;  // for each parent key
    bool checks_every_insert = true;
};

}  // namespace hierarchy::guard
