// The part of a roll-up that differs between a tree and a graph: what lies below a node, and how to
// measure that for all the selected nodes at once.
#pragma once

#include "rollup/buckets.h"

namespace hierarchy::rollup {

// A row of the result, unless it is an added one.
struct NodeRow {
    Id node;
    Id section;
    Id bucket;  // only in a tree has every such row a bucket of its own
};

// One aggregate's results.
class RollUp {
public:
    // It lasts at least as long as the current context.
    virtual NullableDatum of(const NodeRow& row) = 0;

protected:
    ~RollUp() = default;
};

// Where the pairs of a node and a group go. There may be more buckets than cells.
struct CellBuckets {
    std::span<const Id> bucket_of_cell;
    std::span<const Id> node_of_bucket;
    std::span<const Id> sections;
};

class Descendants {
public:
    // The selected nodes and all that lie below them, in rank order.
    virtual Array<Id> of_selected() = 0;

    // With group_by, these come first, in this order: the number of the nodes' rows, and then the
    // buckets.
    virtual std::uint64_t count_rows(const core::Cells& cells) = 0;
    virtual CellBuckets place(const core::Cells& cells) = 0;

    // With group_by: adds a selected node's rows, in the order of their sections.
    virtual void list_rows(Id node, Array<NodeRow>& rows) = 0;

    // By the best method that the aggregate allows. It may use up the inputs' states.
    virtual RollUp& roll_up(BucketInputs& inputs, const Buckets& buckets) = 0;

protected:
    ~Descendants() = default;
};

Descendants& descendants_in_tree(const pg::Call& call, const measure::Selection& selection);
Descendants& descendants_in_graph(const pg::Call& call, const measure::Selection& selection);

}  // namespace hierarchy::rollup
