// The locks by which moves take turns. They last until the transaction ends.
#pragma once

#include "move/move_plan.h"

extern "C" {
#include "storage/lock.h"
}

namespace hierarchy::move {

// Each method that locks returns false if it has waited. It has then given up the other locks of
// this move, which must start again.
class MoveLocks {
public:
    // `key` is that of the row to move.
    MoveLocks(const pg::Call& call, const MovePlan& plan, Key key);

    // The right to choose positions in a list, and to take a row out of one.
    [[nodiscard]] bool to_place_in(Key list) { return lock(kList, list, ExclusiveLock); }
    [[nodiscard]] bool to_leave(Key list) { return lock(kList, list, ShareLock); }

    // The right to give a row another parent, and to rely on the parent that it has.
    [[nodiscard]] bool to_relink(Key node) { return lock(kLink, node, ExclusiveLock); }
    [[nodiscard]] bool to_climb_from(Key node) { return lock(kLink, node, ShareLock); }

    // It grows with each lock that the transaction did not have yet.
    [[nodiscard]] std::uint64_t gains() const { return gains_; }

    // Once a row has been written, the locks so far are not given up.
    void keep() { taken_.clear(); }

private:
    // The objsubid of pg_locks. The advisory locks of SQL have 1 and 2.
    enum Subject : uint16 { kTenant = 7301, kList, kLink };

    struct Taken {
        LOCKTAG tag;
        LOCKMODE mode;
        bool is_counted;
    };

    bool lock(Subject subject, Key key, LOCKMODE mode);
    bool take(Subject subject, uint32 hash, LOCKMODE mode);
    void give_up();
    [[nodiscard]] uint32 hash_of(Key key, bool is_shared_only) const;

    const MovePlan& plan_;
    uint32 tenant_;
    Array<Taken> taken_;
    std::uint64_t gains_ = 0;
};

}  // namespace hierarchy::move
