// Makes locks last as long as the writes that they protect.
#pragma once

#include "pg/toolbox.h"

extern "C" {
#include "utils/resowner.h"
}

namespace hierarchy::pg {

// Takes or releases locks in the name of the current transaction or savepoint. They would otherwise
// belong to the calling query's portal, and a cursor that fails after a savepoint loses all its
// locks, even those of earlier fetches whose writes stay. After an error, the abort sets the
// current owner again.
inline void lock_for_transaction(FunctionRef<void()> body) {
    ResourceOwner outer = std::exchange(CurrentResourceOwner, CurTransactionResourceOwner);
    body();
    CurrentResourceOwner = outer;
}

}  // namespace hierarchy::pg
