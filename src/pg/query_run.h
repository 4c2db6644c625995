// One run of a query's executor: a whole statement, or one FETCH from a cursor.
//
// A function's fn_extra is no place for what it has read. In a PL/pgSQL expression that lasts for
// the transaction, and in a cursor it lasts while other statements come and go. A run has one
// snapshot and one set of parameters, and an error ends it.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

struct QueryRun {
    // The run that is making this call itself, not through PL/pgSQL or the like. Null if there is
    // none, or if the planner has seen no function in its query that asks for it.
    static QueryRun* of(FunctionCallInfo info) {
        return innermost != nullptr && innermost->query_context == info->flinfo->fn_mcxt ? innermost
                                                                                         : nullptr;
    }

    static inline QueryRun* innermost = nullptr;

    MemoryContext query_context;

    // Whether the query may run code that changes a setting between two rows.
    bool may_change_settings;

    // Whether it takes all the rows, from the first to the last.
    bool is_whole;

    // For what hierarchy_contains() remembers. The context is made on first use, and deleted when
    // the run ends.
    MemoryContext context = nullptr;
    List* remembered = NIL;
};

}  // namespace hierarchy::pg
