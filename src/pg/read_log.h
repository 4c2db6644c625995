// How the calls at one place in a query read their sources, for EXPLAIN ANALYZE.
#pragma once

#include "pg/server.h"

namespace hierarchy::pg {

enum class ReadMethod : std::uint8_t {
    kWhole,
    kByLevel,  // one query for the children of each level
    kByRank,   // through an index on a stored hierarchy's ranks
    kWalk,     // from the start nodes along the keys
    kJoined,   // facts, by a join to the nodes
    kGrouped,  // facts, by a join of their partial results
};

// One attempt to read a source. An attempt that is given up for another method counts too.
struct Read {
    ReadMethod method;
    std::uint64_t rows;

    // The column, if any, without which less than the whole source would have been read.
    const char* forced_by = nullptr;

    // The argument that names the source.
    const char* source = "source";

    // These are more rows of an attempt that has been noted.
    bool goes_on = false;
};

// It outlasts the calls, and keeps what it needs in the memory context that it was made in.
class ReadLog {
public:
    // The reads that differ only in their number of rows, added up.
    struct Total {
        Read read;
        std::uint64_t times;
        Total* next;
    };

    void add(const Read& read);

    // In the order in which they first occurred.
    [[nodiscard]] const Total* first() const { return first_; }

private:
    MemoryContext context_ = CurrentMemoryContext;
    Total* first_ = nullptr;
};

}  // namespace hierarchy::pg
