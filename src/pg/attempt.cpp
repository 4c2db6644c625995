#include "pg/attempt.h"

extern "C" {
#include "access/xact.h"
#include "utils/resowner.h"
}

namespace hierarchy::pg {

ErrorData* attempt(FunctionRef<void()> body) {
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData* volatile error = nullptr;
    BeginInternalSubTransaction(nullptr);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        body();
        ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        error = CopyErrorData();
        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
    if (error != nullptr) {
        const int kind = ERRCODE_TO_CATEGORY(error->sqlerrcode);
        if (kind == ERRCODE_OPERATOR_INTERVENTION || kind == ERRCODE_TRANSACTION_ROLLBACK ||
            error->sqlerrcode == ERRCODE_LOCK_NOT_AVAILABLE ||
            error->sqlerrcode == ERRCODE_STATEMENT_TOO_COMPLEX) {
            ReThrowError(error);
        }
    }
    return error;
}

}  // namespace hierarchy::pg
