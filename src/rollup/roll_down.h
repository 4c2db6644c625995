// The three ways to measure the path from a start node down to each node.
#pragma once

#include "measure/measure.h"

namespace hierarchy::rollup {

// One measure's value along a walk in rank order.
class RollDown {
public:
    // `path` has the stored rows from the start node to the node that the walk has come to.
    // `is_last_child` says that the walk will not come to another child of its parent.
    virtual void enter(std::span<const Id> path, bool is_last_child) = 0;

    // For the path that was entered last. The result is in the current context.
    virtual NullableDatum value(std::span<const Id> path) = 0;

protected:
    ~RollDown() = default;
};

RollDown& roll_down(const pg::Call& call, const measure::Measure& measure,
                    const rows::RowStore& store);

}  // namespace hierarchy::rollup
