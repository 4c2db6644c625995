// Reading and walking are separate. First the rows around the start keys are gathered through the
// indexes, or, if that would cost too much, the whole table is read. Then the core walks whatever
// was read. Either way that holds every row of the answer, so the result is the same.
#include "walk/table_walk.h"

#include "core/walk.h"
#include "generator/gathering.h"
#include "generator/generation.h"
#include "generator/table_rows.h"
#include "navigator/distance_warning.h"
#include "pg/settings.h"
#include "rows/key_values.h"
#include "walk/walk_plan.h"

namespace hierarchy::walk {
namespace {

using generator::Gathering;
using generator::Intake;
using generator::Reading;

void add_argument(pg::ValueSet& keys, const pg::Call& call, const Reading& reading, int position,
                  const char* name) {
    if (const auto value = call.arguments.any(position)) {
        pg::add_keys(keys, reading.key_types(), *value, name);
    }
}

// One key of a stored row.
class KeyBuffer {
public:
    const NullableDatum* of(const pg::RowStore& store, Id row, std::span<const int> columns) {
        parts_.clear();
        for (const int column : columns) {
            parts_.add(store.get(row, column));
        }
        return parts_.data();
    }

private:
    pg::Array<NullableDatum> parts_;
};

// The rows that a walk has read, and which of them it starts at.
struct Ground {
    generator::Loaded loaded;
    core::WalkStart start;
};

// The start keys are the first `count` of `keys`.
Ground survey(const pg::Call& call, const Reading& reading, Intake& intake, pg::ValueSet& keys,
              Id count, bool is_down) {
    pg::Array<Id> found(call.memory);
    for (Id i = 0; i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        if (const Id key = intake.find(keys.key(i)); key != kNone) {
            found.add(key);
        }
    }
    const generator::Loaded loaded = intake.finish();
    pg::Array<Id> children(call.memory);
    KeyBuffer parent;
    for (Id row = 0; is_down && found.size() < count && row < loaded.store->size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (loaded.rows.parent[row] == kNone &&
            keys.find(parent.of(*loaded.store, row, reading.parent_columns())) < count) {
            children.add(row);
        }
    }
    return {loaded, {found, children, 0}};
}

bool can_walk(const Reading& reading, bool is_down) {
    return reading.by_node().are_indexed() && (!is_down || reading.by_parent().are_indexed()) &&
           !reading.definition().source->is_volatile();
}

Ground read_whole(const pg::Call& call, const Reading& reading, pg::ValueSet& keys, Id count,
                  bool is_down) {
    Intake intake(call, reading, nullptr);
    intake.add_all();
    return survey(call, reading, intake, keys, count, is_down);
}

// `gathering` has the start keys as its upward ones.
Ground read(const pg::Call& call, const Reading& reading, Gathering& gathering, bool is_down,
            std::int64_t distance) {
    pg::ValueSet& keys = gathering.upward();
    const Id count = keys.values().size();
    if (!can_walk(reading, is_down && distance > 0)) {
        return read_whole(call, reading, keys, count, is_down);
    }
    for (Id i = 0; is_down && i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        gathering.downward().add(keys.key(i));
    }
    gathering.climb(is_down ? 1 : distance + 1);
    gathering.descend(is_down ? distance : 0);
    gathering.note(pg::ReadMethod::kWalk);
    return gathering.has_given_up()
               ? read_whole(call, reading, keys, count, is_down)
               : survey(call, reading, gathering.intake(), keys, count, is_down);
}

std::span<core::Visit> visit(const pg::Call& call, const Reading& reading, const Ground& ground,
                             bool is_down) {
    generator::Siblings siblings(call.memory, reading, ground.loaded);
    return pg::make_in_core([&] {
        return (is_down ? core::walk_down : core::walk_up)(call.memory, ground.loaded.rows,
                                                           siblings, ground.start);
    });
}

class Visits final : public pg::Cursor {
public:
    Visits(const Plan& plan, const pg::RowStore& store, std::span<const core::Visit> visits,
           int32 sign)
        : store_(store), visits_(visits), sign_(sign) {
        if (plan.returns_rows) {
            former_.emplace(plan.row_type, plan.fields, store);
        }
    }

    bool next(Datum* values, bool* nulls) override {
        if (index_ == visits_.size()) {
            return false;
        }
        store_.prefetch_ahead(
            index_, visits_.size(), [&](std::size_t i) { return visits_[i].row; },
            store_.pointers());
        const auto [row, distance] = visits_[index_++];
        values[0] = former_.has_value() ? former_->form(row).value : 0;
        nulls[0] = !former_.has_value();
        values[1] = Int32GetDatum(sign_ * static_cast<int32>(distance));
        nulls[1] = false;
        return true;
    }

    void rewind() override { index_ = 0; }

private:
    const pg::RowStore& store_;
    std::span<const core::Visit> visits_;
    int32 sign_;
    std::optional<generator::RowFormer> former_;
    std::size_t index_ = 0;
};

}  // namespace

pg::Cursor& walk_table(const pg::Call& call, core::Direction direction) {
    const auto& plan = pg::plan_for<Plan>(call);
    const Reading& reading = *plan.reading;
    const bool is_down = direction == core::Direction::kDescendants;
    const std::int64_t from = call.arguments.integer(kDistanceFrom).value_or(PG_INT32_MIN);
    const std::int64_t to = call.arguments.integer(kDistanceTo).value_or(PG_INT32_MAX);
    const std::int64_t nearest = is_down ? from : -to;
    const std::int64_t farthest = is_down ? to : -from;
    navigator::warn_of_wrong_sign(call, direction, call.arguments.integer(kDistanceFrom),
                                  call.arguments.integer(kDistanceTo));

    Gathering gathering(call, reading, nullptr, Gathering::budget_for(reading));
    add_argument(gathering.upward(), call, reading, kKey, "key");
    if (gathering.upward().values().size() == 0 || farthest < std::max<std::int64_t>(nearest, 0)) {
        return pg::no_rows();
    }
    Ground ground = read(call, reading, gathering, is_down, farthest);
    ground.start.most_distance = static_cast<Id>(farthest);
    std::span<core::Visit> visits = visit(call, reading, ground, is_down);
    if (nearest > 0) {
        const auto end = std::remove_if(visits.begin(), visits.end(), [&](const core::Visit& one) {
            return one.distance < nearest;
        });
        visits = visits.first(end - visits.begin());
    }
    pg::check_rows(visits.size(), "Narrow the distance");
    pg::report_progress("rows walked", visits.size());
    return pg::make<Visits>(plan, *ground.loaded.store, visits, is_down ? 1 : -1);
}

// It climbs, since a node has fewer ancestors than descendants.
bool contains(const pg::Call& call) {
    const Reading& reading = *pg::plan_for<Plan>(call).reading;
    Gathering gathering(call, reading, nullptr, Gathering::budget_for(reading));
    pg::ValueSet& keys = gathering.upward();
    pg::ValueSet& ancestors = gathering.downward();
    add_argument(ancestors, call, reading, kAncestor, "ancestor");
    add_argument(keys, call, reading, kDescendant, "key");
    const Id count = keys.values().size();
    if (count == 0 || ancestors.values().size() == 0) {
        return false;
    }
    if (can_walk(reading, false)) {
        const bool is_found = gathering.climb(Gathering::kAllLevels, &ancestors);
        if (is_found || !gathering.has_given_up()) {
            return is_found;
        }
    }
    Ground ground = read_whole(call, reading, keys, count, false);
    ground.start.most_distance = kNone;
    KeyBuffer key;
    return std::ranges::any_of(visit(call, reading, ground, false), [&](const core::Visit& one) {
        CHECK_FOR_INTERRUPTS();
        const pg::RowStore& store = *ground.loaded.store;
        return ancestors.find(key.of(store, one.row, reading.node_columns())) != kNone ||
               ancestors.find(key.of(store, one.row, reading.parent_columns())) != kNone;
    });
}

}  // namespace hierarchy::walk
