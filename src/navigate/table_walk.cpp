#include "navigate/table_walk.h"

#include "input/table_walk.h"
#include "links/table_rows.h"
#include "navigate/node_navigators.h"

namespace hierarchy::navigate {
namespace {

template <core::Direction kDirection>
struct WalkPlan : sql::CallPlan {
    explicit WalkPlan(const pg::Call& call) : table(*this, call, "'some_hierarchy'") {
        sql::SelectList reads;
        if (!bms_is_member(0, call.unread)) {
            fields =
                links::read_fields(call.arguments.type("source"), table.source(), reads, &call);
        }
        table.prepare(reads, kDirection);
    }

    input::WalkedTable table;
    std::optional<Array<int>> fields;  // unless only the distances are read
};

class Visits final : public pg::Cursor {
public:
    template <core::Direction kDirection>
    Visits(const pg::Call& call, const WalkPlan<kDirection>& plan)
        : walk_(call, plan.table), sign_(kDirection == core::Direction::kDescendants ? 1 : -1) {
        if (plan.fields.has_value()) {
            former_.emplace(call.arguments.type("source"), *plan.fields);
        }
    }

    bool next(Datum* values, bool* nulls) override {
        const std::optional<core::Visit> visit = walk_.at(place_);
        if (!visit.has_value()) {
            return false;
        }
        ++place_;
        values[0] = former_.has_value() ? former_->form(walk_.store(), visit->row).value : 0;
        nulls[0] = !former_.has_value();
        values[1] = Int32GetDatum(sign_ * static_cast<int32>(visit->distance));
        nulls[1] = false;
        return true;
    }

    void rewind() override { place_ = 0; }
    void close() override { walk_.close(); }

private:
    input::TableWalk walk_;
    int32 sign_;
    std::optional<links::RowFormer> former_;
    std::size_t place_ = 0;
};

template <core::Direction kDirection>
pg::Cursor& open_walk(const pg::Call& call) {
    const auto& plan = sql::plan_for<WalkPlan<kDirection>>(call);
    warn_of_wrong_sign(call, kDirection);
    return make<Visits>(call, plan);
}

}  // namespace

pg::Cursor& walk_down(const pg::Call& call) {
    return open_walk<core::Direction::kDescendants>(call);
}

pg::Cursor& walk_up(const pg::Call& call) {
    return open_walk<core::Direction::kAncestors>(call);
}

}  // namespace hierarchy::navigate
