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

class Plan : public pg::Plan {
public:
    pg::ColumnList columns;

    // Those that are listed. Each is the computed column `first_measure` + its index.
    pg::Array<Measure> measures;
    int first_measure = 0;

    const navigator::Reader* reading = nullptr;
    int is_selected = -1;  // the column of node_where

    // How many nodes the planner expects to be selected. Only for estimates.
    [[nodiscard]] double selected_rows() const { return selection_->access().rows; }

protected:
    explicit Plan(const pg::Call& call);

    // Reads the measures, which are over `scope`, and the column list. `offers` has the function's
    // own columns.
    void list(const pg::Call& call, pg::Source& scope, pg::Offers& offers);

    // Prepares to read the nodes with all that is in `reads_`.
    void prepare(const pg::Call& call, int node_where);

    [[nodiscard]] static pg::Expression rank(const pg::Source& source);

    const pg::Source& source_;
    pg::Source& node_;  // the same, named "node"
    pg::SelectList reads_;

private:
    const pg::Statement* selection_ = nullptr;
};

}  // namespace hierarchy::aggregate
