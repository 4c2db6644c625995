// The part of a plan that the aggregate navigators and hierarchy_compute() share.
#pragma once

#include "input/hierarchy_input.h"
#include "measure/measure_list.h"
#include "rows/column_list.h"
#include "sql/columns.h"
#include "sql/plan_cache.h"

namespace hierarchy::measure {

// A source under the name that fragments call it by, with only the columns in `read`, so that the
// others need no privileges and are not computed.
const char* narrowed(const sql::Source& source, const Bitmapset* read, const char* name);

struct Selection {
    const input::Nodes* nodes;
    std::span<const bool> is_selected;
    bool is_part;
};

class MeasurePlan : public sql::CallPlan {
public:
    rows::ColumnList columns;

    // Each item is the computed column `first_measure` + its index.
    MeasureList measure_list{};
    int first_measure = 0;

    // The aggregates that the results need.
    Array<Measure> measures;

    // At least the selected nodes and those that lie in `direction` from them, or else all nodes.
    [[nodiscard]] Selection read(const pg::Call& call,
                                 std::optional<core::Direction> direction) const;

    [[nodiscard]] bool is_graph() const { return sql::is_graph(source_); }

    // How many nodes the planner expects, and how many to be selected.
    [[nodiscard]] double rows() const { return input_->rows(); }
    [[nodiscard]] double selected_rows() const { return input_->start_rows(); }

protected:
    // `graph_hint` is as for input::open_structure().
    explicit MeasurePlan(const pg::Call& call, const char* graph_hint = input::kUnfoldHint);

    // The source of a graph's links. Null unless the source is the call of hierarchy_graph()
    // itself.
    const sql::Source* links(const pg::Call& call);

    // Has one of its columns read, and returns the number that Nodes::link() knows it by.
    int read_link_column(const char* name);

    // Reads the measures, which are over `scope`, and the column list. `offers` has the function's
    // own columns.
    void list(const pg::Call& call, sql::Source& scope, rows::Offers& offers,
              std::span<const sql::Column> groups = {});

    // The tables in its subqueries are then locked, and found unchanged, at each use of the plan.
    void lock_tables_in(Node* expression);

    // Raises if another column of the result has the name. `kind` is for the message.
    void check_name(const char* kind, const char* name, const rows::Offers& offers) const;

    std::optional<sql::Expression> condition_of(const pg::Call& call, pg::Name argument);

    // Prepares to read the nodes with all that is in `reads_`. Without `selection`, all are
    // selected. `shows_ranks` is as for HierarchyInput.
    void prepare(const pg::Call& call, const std::optional<sql::Expression>& selection,
                 const char* shows_ranks);

    const sql::Source& source_;
    sql::Source& node_;  // the same, named "node"
    sql::SelectList reads_;
    bool is_order_free_ = false;  // as in input::InputOptions

private:
    const input::HierarchyInput* input_ = nullptr;
    bool takes_graphs_;
    bool has_selection_ = false;
    std::optional<const sql::Source*> links_;
    Array<const char*> link_columns_;
};

}  // namespace hierarchy::measure
