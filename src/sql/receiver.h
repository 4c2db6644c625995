// Takes a statement's rows from the executor.
#pragma once

#include "sql/expression.h"

namespace hierarchy::sql {

// Each row goes to one of these until that returns false.
using Receive = FunctionRef<bool(TupleTableSlot*)>;

// The server calls it like any DestReceiver, so `base` comes first.
struct Receiver {
    // The rows must have the types of `columns`, unless that is empty.
    explicit Receiver(std::span<const Expression> columns);

    DestReceiver base;
    std::span<const Expression> columns;
    const Receive* receive = nullptr;
    std::uint64_t count = 0;
};

}  // namespace hierarchy::sql
