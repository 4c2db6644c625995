// Takes a statement's rows from the executor.
#pragma once

#include "sql/expression.h"

namespace hierarchy::pg {

// The server calls it like any DestReceiver, so `base` comes first.
struct Receiver {
    // The rows must have the types of `columns`, unless that is empty.
    explicit Receiver(std::span<const Expression> columns);

    // Each row goes to `receive` until that returns false.
    template <typename Receive>
    void send_to(Receive& receive) {
        handler = [](TupleTableSlot* row, void* p) { return (*static_cast<Receive*>(p))(row); };
        argument = &receive;
    }

    DestReceiver base;
    std::span<const Expression> columns;
    bool (*handler)(TupleTableSlot*, void*) = nullptr;
    void* argument = nullptr;
    std::uint64_t count = 0;
};

}  // namespace hierarchy::pg
