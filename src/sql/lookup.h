// Runs one statement for many keys, starting its executor only once.
//
// Starting an executor costs several times as much as an index probe. So the statement takes each
// extra parameter through a subquery, "(SELECT $n)", which the server keeps in a slot of its own. A
// lookup writes the next key into those slots and rescans, as a nested loop does. Every kind of
// plan node knows to forget what it has cached when such a slot changes.
#pragma once

#include "sql/statement.h"

namespace hierarchy::sql {

// One call's lookups must be closed in reverse order, as hooks expect of executors. After an error
// the server closes them.
class Lookup {
public:
    Lookup(const pg::Call& call, const Statement& statement);
    Lookup(const Lookup&) = delete;

    // How a statement must refer to the extra parameter with this number.
    static const char* parameter(int number) { return psprintf("(SELECT $%d)", number); }

    // The same for a part of a key, which the planner then must seek through an index that has it.
    static constexpr const char* kKeyLabel = "hierarchy lookup key";
    static const char* key_parameter(int number) {
        return psprintf("(SELECT $%d AS \"%s\")", number, kKeyLabel);
    }

    // Hands each row to `receive` until that returns false. `key` has a value for each extra
    // parameter.
    void run(std::span<const NullableDatum> key, Receive receive);

    void close();

private:
    void find_slots();

    const pg::Call* call_;
    const Statement* statement_;
    Receiver receiver_;
    CachedPlan* plan_ = nullptr;
    QueryDesc* query_ = nullptr;

    struct Slot {
        int part;    // of the key
        int number;  // among the executor's parameters
    };
    Array<Slot> slots_;
};

}  // namespace hierarchy::sql
