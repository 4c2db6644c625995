// Reads the links from node key to parent key that a guarded table has, or may come to have.
//
// A version of a row counts unless it was dead when the scan began: those that other transactions
// are writing or deleting count too. The server's own snapshot for such checks will not do. It can
// miss both versions of a row that is updated during an index scan, which is harmless only where
// every update is checked in its turn.
#pragma once

#include "guard/guard_plan.h"

namespace hierarchy::guard {

// Evaluates one side's key. The values are valid until the next call.
class KeyReader {
public:
    explicit KeyReader(const Side& side);

    // Null if a part is NULL.
    const NullableDatum* read(TupleTableSlot* row);

private:
    const List* parts_;
    Array<ExprState*> expressions_;
    ExprContext* context_ = nullptr;
    Array<NullableDatum> key_;
};

struct Link {
    const NullableDatum* node;
    const NullableDatum* parent;

    // The transaction, if any, whose outcome the link's existence depended on when the scan began.
    TransactionId doubt;
};

// It must be closed, unless an error ends it.
class LinkScan {
public:
    using Visit = FunctionRef<bool(const Link&)>;

    explicit LinkScan(const GuardPlan& plan);

    // Calls `visit` with the links whose key on that side may be `key`, until that returns false.
    // It must compare the key itself. A null `key` stands for all the links.
    void each(Side Leaf::*side, const NullableDatum* key, Visit visit);

    // No more links than this fit in the tables.
    [[nodiscard]] std::uint64_t most_links() const;

    void close();

private:
    struct OpenLeaf {
        const Leaf* leaf;
        Relation table;
        TupleTableSlot* row;
        KeyReader node;
        KeyReader parent;
        const Side* side = nullptr;  // of the index scan, if there is one
        IndexScanDesc scan = nullptr;
        ScanKey keys = nullptr;
    };

    bool offer(OpenLeaf& open, Visit visit);
    static void start_index_scan(OpenLeaf& open, const Side& side, const NullableDatum* key);
    static void end_index_scan(OpenLeaf& open);

    Snapshot snapshot_;
    Array<OpenLeaf> tables_;
};

}  // namespace hierarchy::guard
