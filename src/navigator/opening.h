// Tells a reader which nodes of a collapsible tree may be open, so that it can pass over the rest.
#pragma once

#include "pg/server.h"

namespace hierarchy::navigator {

class Opening {
public:
    // At least the number of levels that are open below a node. `inherited` is what its parent
    // leaves to it, or top_levels().
    virtual std::int64_t levels_below(NullableDatum node_id, std::int64_t inherited) = 0;
    [[nodiscard]] virtual std::int64_t top_levels() const = 0;

    // Where node_id is among the kept columns, or -1 if it is not needed.
    [[nodiscard]] virtual int id_column() const = 0;

protected:
    ~Opening() = default;
};

}  // namespace hierarchy::navigator
