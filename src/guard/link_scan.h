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

// Whether an update leaves a column as it is, byte for byte.
bool has_same_value(TupleTableSlot* before, TupleTableSlot* after, AttrNumber column);

// Up is from a node key to a parent key.
enum class Direction : std::uint8_t { kUp, kDown };

// The other transactions, open when the scan began, that a link's existence depends on.
struct Doubt {
    [[nodiscard]] bool is_none() const {
        return !TransactionIdIsValid(adder) && !TransactionIdIsValid(remover);
    }

    TransactionId adder = InvalidTransactionId;    // must commit
    TransactionId remover = InvalidTransactionId;  // must abort
};

struct Link {
    const NullableDatum* from;
    const NullableDatum* to;  // null going down to a row that has no key
    Doubt doubt;
    bool is_in_batch;
};

struct RowHeader;

// It must be closed, unless an error ends it.
class LinkScan {
public:
    using Visit = FunctionRef<bool(const Link&)>;

    // The batch is the rows that this transaction inserted with that command, if there is one.
    LinkScan(const GuardPlan& plan, CommandId batch);

    // Calls `visit` with the links that may lead from `key` in that direction, until that returns
    // false. It must compare the key itself. A null `key` stands for all the links.
    void each(Direction direction, const NullableDatum* key, Visit visit);

    // No more links than this fit in the tables.
    [[nodiscard]] std::uint64_t most_links() const;

    void close();

private:
    struct OpenSide {
        const Side* side;
        KeyReader reader;
        IndexScanDesc scan = nullptr;
        ScanKey keys = nullptr;
    };

    struct OpenLeaf {
        const Leaf* leaf;
        Relation table;
        TupleTableSlot* row;
        OpenSide node;
        Array<OpenSide> parents;
        TupleTableSlot* successor = nullptr;
    };

    // Calls `take` for each row in `open.row`, until that returns false. So does this then.
    static bool each_row(OpenLeaf& open, OpenSide& by, const NullableDatum* key,
                         FunctionRef<bool()> take);

    [[nodiscard]] bool is_open(TransactionId transaction) const;
    TransactionId remover_of(OpenLeaf& open, const RowHeader& header, int most_steps) const;
    bool offer(OpenLeaf& open, std::span<OpenSide> parents, Direction direction, Visit visit) const;

    Snapshot snapshot_;
    CommandId batch_;
    Array<OpenLeaf> tables_;
};

}  // namespace hierarchy::guard
