// Reads only what a navigation needs, through an index on the rank.
#pragma once

#include "core/navigate.h"
#include "navigator/nodes.h"
#include "navigator/opening.h"

namespace hierarchy::navigator {

class Probing {
public:
    Probing(const pg::Source& source, const pg::SelectList& kept);

    // For read(). The start nodes are sought in `start_source`, which has the same rows.
    void start_at(const pg::Expression& start, const pg::Source& start_source);

    // As Reader::unfold().
    [[nodiscard]] const Nodes* unfold(const pg::Call& call, Opening& opening,
                                      const WholeReading& whole) const;

    // Nothing is returned if there is no index, or once it costs more than reading `whole` would.
    [[nodiscard]] std::optional<Extract> read(const pg::Call& call, const core::Request& request,
                                              const WholeReading& whole) const;

    [[nodiscard]] double start_rows() const { return starts_->access().rows; }

private:
    friend class Prober;

    const pg::Source* source_;
    Layout layout_;
    Layout start_layout_;
    const pg::Statement* starts_ = nullptr;
    const pg::Statement* range_ = nullptr;  // for a pg::Lookup: from one rank to another, in order
    const pg::Statement* ranks_ = nullptr;  // an array of ranks
};

}  // namespace hierarchy::navigator
