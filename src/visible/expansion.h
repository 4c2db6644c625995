// The arguments `levels` and `expanded` of hierarchy_visible(): how far each node is open.
#pragma once

#include "input/nodes.h"
#include "visible/visible_rows.h"

struct JsonbContainer;

namespace hierarchy::visible {

class Expansion final : public input::OpenLevels {
public:
    static constexpr std::int64_t kAll = PG_INT64_MAX;

    // Raises for a bad argument.
    Expansion(const pg::Call& call, const VisiblePlan& plan);

    // What the node's own entry says, or else `inherited`.
    std::int64_t asked_below(NullableDatum node_id, std::int64_t inherited);

    // Nodes with this node_id are to be read as open, whatever is asked.
    void force_open(NullableDatum node_id);

    [[nodiscard]] bool opens_all() const { return top_levels_ == kAll - 1 && entries_ == nullptr; }

    std::int64_t levels_below(NullableDatum node_id, std::int64_t inherited) override;
    [[nodiscard]] std::int64_t top_levels() const override { return top_levels_; }
    [[nodiscard]] int id_column() const override { return plan_->node_id; }

private:
    void read_entries(JsonbContainer* entries);

    const VisiblePlan* plan_;
    pg::Memory* memory_;
    std::int64_t top_levels_;
    rows::ValueSet* entries_ = nullptr;
    Array<std::int64_t> levels_;  // for each entry
    rows::ValueSet* forced_ = nullptr;
};

}  // namespace hierarchy::visible
