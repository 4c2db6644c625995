// Reads only what a navigation needs, through an index on the rank.
#pragma once

#include "core/navigate.h"
#include "input/nodes.h"

namespace hierarchy::input {

class IndexedInput {
public:
    IndexedInput(const sql::Source& source, const sql::SelectList& kept);

    // For read(). The start nodes are sought in `start_source`, which has the same rows.
    void start_at(const sql::Expression& start, const sql::Source& start_source);

    // As HierarchyInput::unfold().
    [[nodiscard]] const Nodes* unfold(const pg::Call& call, OpenLevels& open_levels,
                                      const WholeInput& whole) const;

    // Nothing is returned if there is no index, or once it costs more than reading `whole` would.
    [[nodiscard]] std::optional<Extract> read(const pg::Call& call, const core::Request& request,
                                              const WholeInput& whole) const;

    [[nodiscard]] double start_rows() const { return starts_->access().rows; }

private:
    friend class RankScan;

    const sql::Source* source_;
    Layout layout_;
    Layout start_layout_;
    const sql::Statement* starts_ = nullptr;
    const sql::Statement* range_ =
        nullptr;  // for a sql::Lookup: from one rank to another, in order
    const sql::Statement* ranks_ = nullptr;  // an array of ranks
};

}  // namespace hierarchy::input
