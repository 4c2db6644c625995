// Row locks cannot keep moves apart: the roots have no parent row to lock, a lock on an ancestor
// needs the right to update it, and it would hold up writers who move nothing. So these are
// advisory locks on the hashes of keys. Two keys with one hash only make a move wait for nothing.
//
// A move cannot know all its locks beforehand, so it cannot take them in a fixed order. Instead it
// never waits while it holds any of its own: it gives them up, waits, and starts again.
// Transactions of one move each therefore cannot deadlock here.
//
// The server's lock table is small and shared. Every move holds a shared lock on its tenant, which
// is the whole table if the keys share no part. A transaction that has come to hold many locks
// takes that one exclusively instead, and needs no others.
#include "move/move_locks.h"

#include "pg/lock_owner.h"

extern "C" {
#include "access/xact.h"
}

namespace hierarchy::move {
namespace {

// Tenants share these, so that a transaction holds few however many it visits.
constexpr uint32 kTenantLocks = 256;

// A transaction may fill one part in so many of the lock table.
constexpr int kShareOfLockTable = 8;

// It holds until the transaction ends. A lock that a rollback to a savepoint frees still counts.
struct LockTally {
    FullTransactionId transaction;
    int64 held;
    bool locks_tenants;
};

LockTally& tally() {
    static LockTally current{};
    if (const FullTransactionId now = GetTopFullTransactionId();
        !FullTransactionIdEquals(now, current.transaction)) {
        current = {now, 0, false};
    }
    return current;
}

}  // namespace

MoveLocks::MoveLocks(const pg::Call& call, const MovePlan& plan, Key key)
    : plan_(plan), tenant_(hash_of(key, true) % kTenantLocks), taken_(call.memory) {}

// Unlike KeyFunctions::hash(), this is the same in every backend, and for integers of any width.
uint32 MoveLocks::hash_of(Key key, bool is_shared_only) const {
    uint32 hash = 0;
    for (int i = 0; i < plan_.key_types.count(); ++i) {
        const rows::KeyType& type = plan_.key_types[i];
        if (OidIsValid(type.hash) && (plan_.is_shared(i) || !is_shared_only)) {
            hash = hash_combine(hash, DatumGetUInt32(OidFunctionCall1Coll(type.hash, type.collation,
                                                                          key[i].value)));
        }
    }
    return hash;
}

bool MoveLocks::lock(Subject subject, Key key, LOCKMODE mode) {
    LockTally& own = tally();
    if (own.held > int64{max_locks_per_xact} * MaxBackends / kShareOfLockTable) {
        own.locks_tenants = true;
    }
    if (own.locks_tenants) {
        return take(kTenant, tenant_, ExclusiveLock);
    }
    return take(kTenant, tenant_, ShareLock) &&
           take(subject, hash_of(key, has_null_part(key)), mode);
}

bool MoveLocks::take(Subject subject, uint32 hash, LOCKMODE mode) {
    LOCKTAG tag;
    SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, plan_.family, hash, subject);
    LockAcquireResult result = LOCKACQUIRE_NOT_AVAIL;
    pg::lock_for_transaction([&] { result = LockAcquire(&tag, mode, false, true); });
    const bool must_wait = result == LOCKACQUIRE_NOT_AVAIL;
    if (must_wait) {
        give_up();
        pg::lock_for_transaction([&] { result = LockAcquire(&tag, mode, false, false); });
    }
    const bool is_new = result == LOCKACQUIRE_OK;
    taken_.add({tag, mode, is_new});
    if (is_new) {
        ++tally().held;
        ++gains_;
    }
    return !must_wait;
}

// The server counts how often a lock was taken, so those of earlier moves stay.
void MoveLocks::give_up() {
    for (const Taken& taken : taken_) {
        CHECK_FOR_INTERRUPTS();
        pg::lock_for_transaction([&] { LockRelease(&taken.tag, taken.mode, false); });
        if (taken.is_counted) {
            --tally().held;
        }
    }
    taken_.clear();
}

}  // namespace hierarchy::move
