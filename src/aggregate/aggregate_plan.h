// The set-up that both aggregate navigators share.
#pragma once

#include "aggregate/measure.h"
#include "navigator/reader.h"
#include "rows/column_list.h"
#include "sql/plan_cache.h"

namespace hierarchy::aggregate {

inline constexpr int kSourceArgument = 0;
inline constexpr int kMeasuresArgument = 1;

// A source under the name that fragments call it by, with only the columns in `read`, so that the
// others need no privileges and are not computed.
const char* narrowed(const pg::Source& source, const Bitmapset* read, const char* name);

struct Selection {
    const navigator::Nodes* nodes;
    std::span<const bool> is_selected;
    bool is_part;
};

class Plan : public pg::Plan {
public:
    pg::ColumnList columns;

    // Those that are listed. Each is the computed column `first_measure` + its index.
    pg::Array<Measure> measures;
    int first_measure = 0;

    // At least the selected nodes and those that lie in `direction` from them, or else all nodes.
    [[nodiscard]] Selection read(const pg::Call& call,
                                 std::optional<core::Direction> direction) const;

    // How many nodes the planner expects, and how many to be selected.
    [[nodiscard]] double rows() const { return reader_->rows(); }
    [[nodiscard]] double selected_rows() const { return reader_->start_rows(); }

protected:
    explicit Plan(const pg::Call& call);

    // Reads the measures, which are over `scope`, and the column list. `offers` has the function's
    // own columns.
    void list(const pg::Call& call, pg::Source& scope, pg::Offers& offers);

    // Raises if another column of the result has the name. `kind` is for the message.
    void check_name(const char* kind, const char* name, const pg::Offers& offers) const;

    std::optional<pg::Expression> condition_of(const pg::Call& call, int position,
                                               const char* argument);

    // Prepares to read the nodes with all that is in `reads_`. Without `selection`, all are
    // selected. `shows_ranks` is as for navigator::Reader.
    void prepare(const pg::Call& call, const std::optional<pg::Expression>& selection,
                 const char* shows_ranks);

    const pg::Source& source_;
    pg::Source& node_;  // the same, named "node"
    pg::SelectList reads_;

private:
    const navigator::Reader* reader_ = nullptr;
    bool has_selection_ = false;
};

}  // namespace hierarchy::aggregate
