// A move finds its place, makes sure that the new parent is not below the row, has neighbours make
// room if there is none, and writes the row. It reads each thing only after it holds the lock that
// keeps other moves from changing it, and so acts as if it were alone.
//
// A unique index is checked after each row, so neighbours are written one at a time and none ever
// passes another. The list is in order after every write, which also lets a move start again at any
// point: after it has waited, or where a plain UPDATE or DELETE has come between.
//
// The locks do not hold up the move's own triggers. So where those write while neighbours make
// room, what the move relies on is read again.
#include "move/move.h"

#include "core/generate.h"
#include "move/live_table.h"
#include "move/move_locks.h"
#include "rows/key_values.h"
#include "sql/commands.h"

extern "C" {
#include "catalog/pg_class.h"
#include "storage/lmgr.h"
}

namespace hierarchy::move {
namespace {

// In the order of their names in place_of().
enum class Place : std::uint8_t { kBefore, kAfter, kFirstChild, kLastChild };

bool is_beside(Place place) {
    return place == Place::kBefore || place == Place::kAfter;
}

Place place_of(const pg::Arguments& arguments) {
    const auto choice = arguments.option("place", {"before", "after", "first child", "last child"});
    if (!choice.has_value()) {
        pg::refuse_argument("argument \"place\" must not be NULL");
    }
    const auto place = static_cast<Place>(*choice);
    if (is_beside(place) && arguments.is_null("target")) {
        pg::refuse_argument("argument \"target\" must not be NULL for 'before' or 'after'",
                            "To move a row among the roots, use 'first child' or 'last child'.");
    }
    return place;
}

[[noreturn]] void refuse_missing(const MovePlan& plan, pg::Name argument, Key key) {
    ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
            errmsg("argument \"%s\" matches no row of relation \"%s\"", argument.text(),
                   get_rel_name(plan.relation)),
            !key.empty() && rows::may_show_keys()
                ? errdetail("No row has the key %s.", rows::show_key(key, plan.key_types))
                : 0);
}

Key key_argument(const pg::Call& call, const MovePlan& plan, pg::Name name) {
    auto& keys = make<rows::ValueSet>(call.memory, plan.key_types);
    if (const auto value = call.arguments.any(name)) {
        rows::add_keys(keys, plan.key_types, *value, name.text());
    }
    if (keys.values().size() > 1) {
        pg::refuse_argument(psprintf("argument \"%s\" must be one key", name.text()));
    }
    if (keys.values().size() == 0) {
        refuse_missing(plan, name, {});
    }
    return {keys.key(0), plan.key_types.size()};
}

// The rows on the two sides of the place, the nearest first.
struct Neighbours {
    Array<Row> before;
    Array<Row> after;
};

class Move {
public:
    Move(const pg::Call& call, const MovePlan& plan, Place place)
        : call_(call),
          plan_(plan),
          place_(place),
          key_(key_argument(call, plan, "key")),
          target_key_(call.arguments.is_null("target") ? Key()
                                                       : key_argument(call, plan, "target")),
          table_(call, plan),
          locks_(call, plan, key_) {}

    // Each step returns false if the move must start again.
    bool attempt() {
        row_ = only_row("key", key_, true);
        if (is_beside(place_) && table_.is_same(key_, target_key_)) {
            return true;
        }
        find_list();
        changes_list_ = !table_.is_same(list_, row_.parent);
        return had_locks() && (!changes_list_ || check_ancestors()) && put();
    }

private:
    Row only_row(pg::Name argument, Key key, bool needs_position) {
        const Array<Row> rows = table_.rows_with(key, needs_position);
        if (rows.empty()) {
            refuse_missing(plan_, argument, key);
        }
        if (rows.size() > 1) {
            table_.refuse_duplicate(key);
        }
        return rows[0];
    }

    // The key with the shared parts of one, and the other parts of another.
    Key joined(Key shared, Key others) const {
        Array<NullableDatum> parts;
        for (int i = 0; i < plan_.key_types.count(); ++i) {
            if (plan_.is_shared(i)) {
                parts.add(shared[i]);
            } else {
                parts.add(others.empty() ? rows::kNull : others[i]);
            }
        }
        return parts;
    }

    void find_list() {
        if (target_key_.empty()) {
            list_ = joined(row_.node, {});
            return;
        }
        target_ = only_row("target", target_key_, is_beside(place_));
        if (!table_.is_same(joined(key_, target_key_), target_key_)) {
            pg::refuse_argument(
                "key and target must agree in the columns that node_id and parent_id share");
        }
        list_ = is_beside(place_) ? target_.parent : target_.node;
    }

    // Which locks are needed is known only from the rows, so these have to be read again unless the
    // locks were held already.
    bool had_locks() {
        const std::uint64_t gains = locks_.gains();
        return locks_.to_place_in(list_) &&
               (!changes_list_ || (locks_.to_leave(row_.parent) && locks_.to_relink(key_))) &&
               locks_.gains() == gains;
    }

    // Climbs from the new parent, by every row where several have a key. Each key is asked for
    // once, so a cycle that is there already does no harm.
    bool check_ancestors() {
        rows::ValueSet ancestors(call_.memory, plan_.key_types);
        Array<Id> reached_from(call_.memory);
        if (ancestors.add(list_.data()) != kNone) {
            reached_from.add(kNone);
        }
        for (Id next = 0; next < reached_from.size(); ++next) {
            if (const Id own = ancestors.find(key_.data()); own != kNone) {
                refuse_cycle(ancestors, reached_from, own);
            }
            const Key ancestor(ancestors.key(next), key_.size());
            if (!locks_.to_climb_from(ancestor)) {
                return false;
            }
            Array<Row> rows = table_.rows_with(ancestor, false);
            for (const Row& row : rows) {
                if (ancestors.add(row.parent.data()) == reached_from.size()) {
                    reached_from.add(next);
                }
            }
            rows.free();
        }
        return true;
    }

    // The path runs from the top down, as a guard shows it.
    [[noreturn]] void refuse_cycle(rows::ValueSet& ancestors, const Array<Id>& reached_from,
                                   Id own) const {
        Array<Id> cycle(call_.memory);
        for (Id key = own; key != kNone; key = reached_from[key]) {
            cycle.add(key);
        }
        cycle.add(own);
        const std::size_t shown = std::min(cycle.size(), core::Refusal::kMaxShown);
        const char* path = sql::join(static_cast<int>(shown), " -> ", [&](int i) {
            return rows::show_key({ancestors.key(cycle[i]), key_.size()}, plan_.key_types);
        });
        const char* rest =
            shown < cycle.size() ? psprintf(" -> (%zu more)", cycle.size() - shown) : "";
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("row of relation \"%s\" would be its own ancestor",
                       get_rel_name(plan_.relation)),
                rows::may_show_keys() ? errdetail("The path is %s%s.", path, rest) : 0);
    }

    std::optional<Neighbours> read_neighbours(std::size_t count) {
        const auto side = [&](bool is_backward) -> std::optional<Array<Row>> {
            if (place_ == (is_backward ? Place::kFirstChild : Place::kLastChild)) {
                return Array<Row>();
            }
            const bool has_target = place_ == (is_backward ? Place::kAfter : Place::kBefore);
            return table_.rows_on(
                {list_, is_backward, is_beside(place_) ? &target_ : nullptr, has_target}, count,
                row_);
        };
        const auto before = side(true);
        const auto after = side(false);
        if (!before.has_value() || !after.has_value()) {
            return std::nullopt;
        }
        return Neighbours{*before, *after};
    }

    std::span<const core::Label> labels_of(const Array<Row>& rows) const {
        Array<core::Label> labels(call_.memory);
        for (const Row& row : rows) {
            labels.add(row.label);
        }
        return labels;
    }

    bool put() {
        constexpr std::size_t kReadAhead = 4;
        const core::LabelRange& range = plan_.positions->range();
        core::Slot slot;
        if (!changes_list_) {
            slot.held = row_.label;
        }
        std::optional<Neighbours> neighbours;
        std::size_t known = 0;
        for (std::size_t reach = 0;; reach = std::max<std::size_t>(2 * reach, 1)) {
            if (reach >= known) {
                known = kReadAhead * reach + 1;
                neighbours = read_neighbours(known);
                if (!neighbours.has_value()) {
                    return false;
                }
                slot.before = labels_of(neighbours->before);
                slot.after = labels_of(neighbours->after);
            }
            if (!slot.length.has_value() && core::needs_length(range, reach)) {
                slot.length = table_.length_of(list_);
            }
            if (const auto spread = core::spread(range, slot, reach)) {
                return write(*neighbours, *spread);
            }
            if (slot.before.size() <= reach && slot.after.size() <= reach) {
                ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                        errmsg("no position is free among the siblings in relation \"%s\"",
                               get_rel_name(plan_.relation)),
                        errhint("Give the position column a wider type or wider bounds."));
            }
        }
    }

    [[noreturn]] void refuse_disturbance() const {
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("siblings in relation \"%s\" were moved while a move was making room",
                       get_rel_name(plan_.relation)),
                errdetail("A trigger, a rule or another transaction has put a row among them, or "
                          "changed their order."));
    }

    // To give a neighbour its new position would undo what has been done to it since it was read.
    void check_unmoved(const Row& neighbour) {
        Array<Row> rows = table_.rows_with(neighbour.node, true);
        for (const Row& row : rows) {
            if (table_.is_same(row.parent, list_) && row.label != neighbour.label) {
                refuse_disturbance();
            }
        }
        rows.free();
    }

    // Whether the rows on one side of the label are now the first `count` of those that were read,
    // in their order, as far as the position of the one that came next. Some may have left.
    bool is_in_order(const Array<Row>& read, const Array<Row>& now, std::size_t count,
                     core::Label label, bool is_backward) {
        const auto is_nearer = [&](core::Label a, core::Label b) {
            return is_backward ? a > b : a < b;
        };
        std::size_t next = 0;
        for (const Row& row : now) {
            CHECK_FOR_INTERRUPTS();
            if (row.position.isnull) {
                continue;  // It comes last, as if it had been added after the move.
            }
            if (count < read.size() && !is_nearer(row.label, read[count].label)) {
                break;
            }
            while (next < count && !table_.is_same(read[next].node, row.node)) {
                ++next;
            }
            if (next == count || !is_nearer(label, row.label)) {
                return false;
            }
            ++next;
            label = row.label;
        }
        return true;
    }

    void check_room(const Neighbours& neighbours, const core::Spread& spread) {
        if (is_beside(place_)) {
            target_ = only_row("target", target_key_, true);
        }
        const auto now = read_neighbours(std::max(spread.before, spread.after) + 1);
        const core::Label label = spread.label(spread.before);
        if (!now.has_value() ||
            !is_in_order(neighbours.before, now->before, spread.before, label, true) ||
            !is_in_order(neighbours.after, now->after, spread.after, label, false)) {
            refuse_disturbance();
        }
    }

    // Those that go down are written from the front, and those that go up from the back. One that
    // has left the list meanwhile is in nobody's way.
    bool write(const Neighbours& neighbours, const core::Spread& spread) {
        locks_.keep();
        const auto shift = [&](std::size_t item, bool is_down) {
            CHECK_FOR_INTERRUPTS();
            if (item == spread.before) {
                return;
            }
            const Row& row = item < spread.before ? neighbours.before[spread.before - item - 1]
                                                  : neighbours.after[item - spread.before - 1];
            const core::Label label = spread.label(item);
            if (is_down ? label < row.label : label > row.label) {
                if (table_.has_side_effects()) {
                    check_unmoved(row);
                }
                table_.write(row, list_, label);
            }
        };
        for (std::size_t item = 0; item < spread.size(); ++item) {
            shift(item, true);
        }
        for (std::size_t item = spread.size(); item-- > 0;) {
            shift(item, false);
        }
        pg::report_progress("rows renumbered", spread.size());
        if (table_.has_side_effects()) {
            check_room(neighbours, spread);
            if (changes_list_ && !check_ancestors()) {
                return false;
            }
        }
        return table_.write(row_, list_, spread.label(spread.before));
    }

    const pg::Call& call_;
    const MovePlan& plan_;
    Place place_;
    Key key_;
    Key target_key_;  // empty for the roots
    LiveTable table_;
    MoveLocks locks_;

    // What the current attempt has found.
    Row row_{};
    Row target_{};
    Key list_;
    bool changes_list_ = false;
};

}  // namespace

void move_row(const pg::Call& call) {
    const Place place = place_of(call.arguments);
    const auto& plan = sql::plan_for<MovePlan>(call);
    if (get_rel_persistence(plan.table) != RELPERSISTENCE_TEMP) {
        sql::check_writable(call);
    }
    // Whoever has locked the table against writers must not then wait for a move that waits for
    // them.
    LockRelationOid(plan.relation, RowExclusiveLock);
    LockRelationOid(plan.table, RowExclusiveLock);

    Move move(call, plan, place);
    while (!move.attempt()) {
        CHECK_FOR_INTERRUPTS();
    }
}

}  // namespace hierarchy::move
