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

struct WalkPlan : sql::CallPlan {
    explicit WalkPlan(const pg::Call& call)
        : definition(
              open_source(call, "source",
                          links::table_of(call.arguments,
                                          call.result != nullptr ? "'some_hierarchy'" : nullptr)),
              {.node_id = call.arguments.text("node_id"),
               .parent_id = call.arguments.text("parent_id"),
               .siblings_order_by = call.arguments.text("siblings_order_by")}) {
        sql::SelectList reads;
        if (call.result != nullptr && !bms_is_member(0, call.unread)) {
            fields = links::read_fields(*definition.source, reads);
        }
        queries = &make<links::SourceQueries>(definition, reads);
    }

    links::Definition definition;
    std::optional<Array<int>> fields;  // unless only the distances are read
    const links::SourceQueries* queries = nullptr;
};

void add_argument(rows::ValueSet& keys, const pg::Call& call, const links::SourceQueries& queries,
                  pg::Name name) {
    if (const auto value = call.arguments.any(name)) {
        rows::add_keys(keys, queries.key_types(), *value, name.text());
    }
}

// The rows that have been read, and those of them that the walk comes to.
struct Visited {
    links::Loaded loaded;
    std::span<core::Visit> visits;
};

// The start keys are the first `count` of `keys`.
Visited visit(const pg::Call& call, links::KeyedRows& read, rows::ValueSet& keys, Id count,
              bool is_down, Id distance) {
    Array<Id> found(call.memory);
    for (Id i = 0; i < count; ++i) {
        CHECK_FOR_INTERRUPTS();
        if (const Id key = read.find(keys.key(i)); key != kNone) {
            found.add(key);
        }
    }
    const links::Loaded loaded = read.finish();
    Array<Id> children(call.memory);
    links::KeyBuffer key(*loaded.queries);
    for (Id row = 0; is_down && found.size() < count && row < loaded.store->size(); ++row) {
        CHECK_FOR_INTERRUPTS();
        if (loaded.rows.parent[row] == kNone &&
            keys.find(key.parent_of(*loaded.store, row)) < count) {
            children.add(row);
        }
    }
    generator::Siblings siblings(call.memory, loaded);
    const auto walk = is_down ? core::walk_down : core::walk_up;
    return {loaded, pg::make_in_core([&] {
                return walk(call.memory, loaded.rows, siblings, {found, children, distance});
            })};
}

links::KeyedRows& scan(const pg::Call& call, const links::SourceQueries& queries) {
    auto& all = make<links::KeyedRows>(call, queries);
    all.add_all();
    return all;
}

class Visits final : public pg::Cursor {
public:
    Visits(const pg::Call& call, const WalkPlan& plan, const rows::RowStore& store,
           std::span<const core::Visit> visits, int32 sign)
        : store_(store), visits_(visits), sign_(sign) {
        if (plan.fields.has_value()) {
            former_.emplace(call.arguments.type("source"), *plan.fields, store);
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

pg::Cursor& walk_table(const pg::Call& call, core::Direction direction) {
    const auto& plan = sql::plan_for<WalkPlan>(call);
    const links::SourceQueries& queries = *plan.queries;
    const bool is_down = direction == core::Direction::kDescendants;
    const std::int64_t from = call.arguments.integer("distance_from").value_or(PG_INT32_MIN);
    const std::int64_t to = call.arguments.integer("distance_to").value_or(PG_INT32_MAX);
    const std::int64_t nearest = is_down ? from : -to;
    const std::int64_t farthest = is_down ? to : -from;
    warn_of_wrong_sign(call, direction);

    links::KeyWalk walk(call, queries);
    rows::ValueSet& keys = walk.upward();
    add_argument(keys, call, queries, "key");
    const Id count = keys.values().size();
    if (count == 0 || farthest < std::max<std::int64_t>(nearest, 0)) {
        return pg::no_rows();
    }
    const bool is_walked =
        walk.attempt({.goes_up = true, .goes_down = is_down && farthest > 0}, [&] {
            for (Id i = 0; is_down && i < count; ++i) {
                CHECK_FOR_INTERRUPTS();
                walk.downward().add(keys.key(i));
            }
            walk.climb(is_down ? 1 : farthest + 1);
            walk.descend(farthest);
        });
    auto [loaded, visits] = visit(call, is_walked ? walk.rows() : scan(call, queries), keys, count,
                                  is_down, static_cast<Id>(farthest));
    if (nearest > 0) {
        const auto end = std::remove_if(visits.begin(), visits.end(), [&](const core::Visit& one) {
            return one.distance < nearest;
        });
        visits = visits.first(end - visits.begin());
    }
    pg::check_rows(visits.size(), "Narrow the distance");
    pg::report_progress("rows walked", visits.size());
    return make<Visits>(call, plan, *loaded.store, visits, is_down ? 1 : -1);
}

// It climbs, since a node has fewer ancestors than descendants.
bool contains(const pg::Call& call) {
    const links::SourceQueries& queries = *sql::plan_for<WalkPlan>(call).queries;
    links::KeyWalk walk(call, queries);
    rows::ValueSet& keys = walk.upward();
    rows::ValueSet& ancestors = walk.downward();
    add_argument(ancestors, call, queries, "ancestor");
    add_argument(keys, call, queries, "key");
    const Id count = keys.values().size();
    if (count == 0 || ancestors.values().size() == 0) {
        return false;
    }
    bool is_found = false;
    if (walk.attempt({.goes_up = true},
                     [&] { is_found = walk.climb(links::KeyWalk::kAllLevels, &ancestors); })) {
        return is_found;
    }
    const Visited above = visit(call, scan(call, queries), keys, count, false, kNone);
    links::KeyBuffer key(queries);
    return std::ranges::any_of(above.visits, [&](const core::Visit& one) {
        CHECK_FOR_INTERRUPTS();
        return ancestors.find(key.node_of(*above.loaded.store, one.row)) != kNone ||
               ancestors.find(key.parent_of(*above.loaded.store, one.row)) != kNone;
    });
}

}  // namespace hierarchy::navigate
