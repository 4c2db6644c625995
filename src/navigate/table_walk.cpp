// Reading and walking are separate. First the rows around the start keys are gathered through the
// indexes, or, if that would cost too much, the whole table is read. Then the core walks whatever
// was read. Either way that holds every row of the answer, so the result is the same.
#include "navigate/table_walk.h"

#include "core/walk.h"
#include "generator/generation.h"
#include "links/key_walk.h"
#include "links/table_rows.h"
#include "navigate/node_navigators.h"
#include "pg/settings.h"
#include "rows/key_values.h"

namespace hierarchy::navigate {
namespace {

links::Fragments fragments_of(const pg::Call& call) {
    return {.node_id = call.arguments.text("node_id"),
            .parent_id = call.arguments.text("parent_id"),
            .siblings_order_by = call.arguments.text("siblings_order_by")};
}

void add_argument(rows::ValueSet& keys, const pg::Call& call, const links::SourceQueries& queries,
                  pg::Name name) {
    if (const auto value = call.arguments.any(name)) {
        rows::add_keys(keys, queries.key_types(), *value, name.text());
    }
}

// One key of a stored row.
class KeyBuffer {
public:
    const NullableDatum* of(const rows::RowStore& store, Id row, std::span<const int> columns) {
        parts_.clear();
        for (const int column : columns) {
            parts_.add(store.get(row, column));
        }
        return parts_.data();
    }

private:
    Array<NullableDatum> parts_;
};

// The rows that a walk has read, and which of them it starts at.
struct WalkedRows {
    links::Loaded loaded;
    core::WalkStart start;
};

// The start keys are the first `count` of `keys`.
WalkedRows survey(const pg::Call& call, const links::SourceQueries& queries,
                  links::KeyedRows& keyed_rows, rows::ValueSet& keys, Id count, bool is_down) {
    Array<Id> found(call.memory);
    for (Id i = 0; i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        if (const Id key = keyed_rows.find(keys.key(i)); key != kNone) {
            found.add(key);
        }
    }
    const links::Loaded loaded = keyed_rows.finish();
    Array<Id> children(call.memory);
    KeyBuffer parent;
    for (Id row = 0; is_down && found.size() < count && row < loaded.store->size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (loaded.rows.parent[row] == kNone &&
            keys.find(parent.of(*loaded.store, row, queries.parent_columns())) < count) {
            children.add(row);
        }
    }
    return {loaded, {found, children, 0}};
}

bool can_walk(const links::SourceQueries& queries, bool is_down) {
    return queries.by_node().are_indexed() && (!is_down || queries.by_parent().are_indexed()) &&
           !queries.definition().source->is_volatile();
}

WalkedRows read_whole(const pg::Call& call, const links::SourceQueries& queries,
                      rows::ValueSet& keys, Id count, bool is_down) {
    links::KeyedRows keyed_rows(call, queries, nullptr);
    keyed_rows.add_all();
    return survey(call, queries, keyed_rows, keys, count, is_down);
}

// `gathering` has the start keys as its upward ones.
WalkedRows read(const pg::Call& call, const links::SourceQueries& queries, links::KeyWalk& key_walk,
                bool is_down, std::int64_t distance) {
    rows::ValueSet& keys = key_walk.upward();
    const Id count = keys.values().size();
    if (!can_walk(queries, is_down && distance > 0)) {
        return read_whole(call, queries, keys, count, is_down);
    }
    for (Id i = 0; is_down && i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        key_walk.downward().add(keys.key(i));
    }
    key_walk.climb(is_down ? 1 : distance + 1);
    key_walk.descend(is_down ? distance : 0);
    key_walk.note(pg::ReadMethod::kWalk);
    return key_walk.has_given_up()
               ? read_whole(call, queries, keys, count, is_down)
               : survey(call, queries, key_walk.keyed_rows(), keys, count, is_down);
}

std::span<core::Visit> visit(const pg::Call& call, const links::SourceQueries& queries,
                             const WalkedRows& walked, bool is_down) {
    generator::Siblings siblings(call.memory, queries, walked.loaded);
    return pg::make_in_core([&] {
        return (is_down ? core::walk_down : core::walk_up)(call.memory, walked.loaded.rows,
                                                           siblings, walked.start);
    });
}

class Visits final : public pg::Cursor {
public:
    Visits(const WalkPlan& plan, const rows::RowStore& store, std::span<const core::Visit> visits,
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
    const rows::RowStore& store_;
    std::span<const core::Visit> visits_;
    int32 sign_;
    std::optional<links::RowFormer> former_;
    std::size_t index_ = 0;
};

}  // namespace

WalkPlan::WalkPlan(const pg::Call& call)
    : row_type(call.arguments.type("source")),
      definition(
          open_source(call, "source",
                      links::table_of(call.arguments,
                                      call.result != nullptr ? "'some_hierarchy'" : nullptr)),
          fragments_of(call)),
      returns_rows(call.result != nullptr && !bms_is_member(0, call.unread)) {
    sql::SelectList reads;
    if (returns_rows) {
        fields = links::read_fields(*definition.source, reads);
    }
    queries = &make<links::SourceQueries>(definition, reads);
}

pg::Cursor& walk_table(const pg::Call& call, core::Direction direction) {
    const auto& plan = sql::plan_for<WalkPlan>(call);
    const links::SourceQueries& queries = *plan.queries;
    const bool is_down = direction == core::Direction::kDescendants;
    const std::int64_t from = call.arguments.integer("distance_from").value_or(PG_INT32_MIN);
    const std::int64_t to = call.arguments.integer("distance_to").value_or(PG_INT32_MAX);
    const std::int64_t nearest = is_down ? from : -to;
    const std::int64_t farthest = is_down ? to : -from;
    warn_of_wrong_sign(call, direction, call.arguments.integer("distance_from"),
                       call.arguments.integer("distance_to"));

    links::KeyWalk key_walk(call, queries, nullptr, links::KeyWalk::budget_for(queries));
    add_argument(key_walk.upward(), call, queries, "key");
    if (key_walk.upward().values().size() == 0 || farthest < std::max<std::int64_t>(nearest, 0)) {
        return pg::no_rows();
    }
    WalkedRows walked = read(call, queries, key_walk, is_down, farthest);
    walked.start.most_distance = static_cast<Id>(farthest);
    std::span<core::Visit> visits = visit(call, queries, walked, is_down);
    if (nearest > 0) {
        const auto end = std::remove_if(visits.begin(), visits.end(), [&](const core::Visit& one) {
            return one.distance < nearest;
        });
        visits = visits.first(end - visits.begin());
    }
    pg::check_rows(visits.size(), "Narrow the distance");
    pg::report_progress("rows walked", visits.size());
    return make<Visits>(plan, *walked.loaded.store, visits, is_down ? 1 : -1);
}

// It climbs, since a node has fewer ancestors than descendants.
bool contains(const pg::Call& call) {
    const links::SourceQueries& queries = *sql::plan_for<WalkPlan>(call).queries;
    links::KeyWalk key_walk(call, queries, nullptr, links::KeyWalk::budget_for(queries));
    rows::ValueSet& keys = key_walk.upward();
    rows::ValueSet& ancestors = key_walk.downward();
    add_argument(ancestors, call, queries, "ancestor");
    add_argument(keys, call, queries, "key");
    const Id count = keys.values().size();
    if (count == 0 || ancestors.values().size() == 0) {
        return false;
    }
    if (can_walk(queries, false)) {
        const bool is_found = key_walk.climb(links::KeyWalk::kAllLevels, &ancestors);
        if (is_found || !key_walk.has_given_up()) {
            return is_found;
        }
    }
    WalkedRows walked = read_whole(call, queries, keys, count, false);
    walked.start.most_distance = kNone;
    KeyBuffer key;
    return std::ranges::any_of(visit(call, queries, walked, false), [&](const core::Visit& one) {
        CHECK_FOR_INTERRUPTS();
        const rows::RowStore& store = *walked.loaded.store;
        return ancestors.find(key.of(store, one.row, queries.node_columns())) != kNone ||
               ancestors.find(key.of(store, one.row, queries.parent_columns())) != kNone;
    });
}

}  // namespace hierarchy::navigate
