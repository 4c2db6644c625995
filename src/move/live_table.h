// Reads and writes the rows of one move, with the caller's rights.
#pragma once

#include "move/move_plan.h"

namespace hierarchy::move {

// A row as it was read. It lasts as long as the call.
struct Row {
    Key node;
    Key parent;
    NullableDatum position;
    core::Label label;
};

// The rows on one side of a place in a list, the nearest first.
struct Side {
    Key list;
    bool is_backward;
    const Row* start;  // null for the list's end, or going forward for its beginning
    bool includes_start;
};

// Each read sees all that has been committed before it. Above READ COMMITTED, it raises 40001 if
// the transaction's snapshot gives other rows.
class LiveTable {
public:
    LiveTable(const pg::Call& call, const MovePlan& plan);

    // Whether two keys are equal, or both have a NULL part.
    bool is_same(Key one, Key other) { return keys_.add(one.data()) == keys_.add(other.data()); }

    // The rows with the key. A position that is not needed may be out of date.
    Array<Row> rows_with(Key node, bool needs_position);

    // Up to `count` rows, without `moved`. Nothing if the start row is no longer in its place.
    std::optional<Array<Row>> rows_on(const Side& side, std::size_t count, const Row& moved);

    std::uint64_t length_of(Key list);

    // Returns false if another writer has deleted the row or taken it out of its list. Raises if
    // the table does not take the write as it is.
    bool write(const Row& row, Key list, core::Label label);

    // Whether a write so far has set off others, as through a trigger or a rule.
    [[nodiscard]] bool has_side_effects() const { return has_side_effects_; }

    // "row with key 5", or "row" where keys must not be shown.
    [[nodiscard]] const char* describe(Key node) const;
    [[noreturn]] void refuse_duplicate(Key node) const;

private:
    using Read = FunctionRef<void(FunctionRef<void(TupleTableSlot*)> keep)>;

    Array<Row> read_current(Read read, bool needs_position);
    Array<Row> read_in(Snapshot snapshot, Read read);
    Row keep(TupleTableSlot* slot);
    [[nodiscard]] bool is_same_image(Id one, Id other, int column) const;
    bool has_node(TupleTableSlot* slot, Key node);

    const pg::Call& call_;
    const MovePlan& plan_;
    rows::RowStore store_;
    pg::Arena arena_;
    rows::ValueSet keys_;
    std::span<NullableDatum> key_;
    bool has_side_effects_ = false;
};

}  // namespace hierarchy::move
