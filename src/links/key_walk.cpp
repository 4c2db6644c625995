#include "links/key_walk.h"

extern "C" {
#include "utils/array.h"
}

namespace hierarchy::links {
namespace {

// One array for each part of the keys from `first` to before `end`.
Array<pg::Parameter> key_arrays(pg::Memory& memory, std::span<const rows::KeyType> types,
                                const rows::RowStore& keys, Id first, Id end) {
    Array<pg::Parameter> arrays;
    for (int part = 0; part < keys.column_count(); ++part) {
        const Oid type = types[part].type;
        ArrayBuildState* array = initArrayResult(type, CurrentMemoryContext, false);
        for (Id row = first; row < end; ++row) {
            memory.step();
            accumArrayResult(array, keys.get(row, part).value, false, type, CurrentMemoryContext);
        }
        arrays.add({get_array_type(type), makeArrayResult(array, CurrentMemoryContext), false});
    }
    return arrays;
}

}  // namespace

KeyWalk::KeyWalk(const pg::Call& call, const SourceQueries& queries, Periods* periods)
    : call_(call),
      queries_(queries),
      rows_(call, queries, periods),
      up_{queries.by_node(), {call.memory, queries.key_types()}},
      down_{queries.by_parent(), {call.memory, queries.key_types()}},
      key_(queries) {}

bool KeyWalk::attempt(const Route& route, FunctionRef<void()> steps) {
    if (!std::isinf(route.least_budget)) {
        if (!queries_.can_walk(route.goes_up, route.goes_down)) {
            return false;
        }
        cost_.emplace(queries_, (route.goes_down ? down_ : up_).queries.access(),
                      route.least_budget);
    }
    growing_ = route.goes_up ? &up_ : &down_;
    steps();
    call_.note({route.goes_up ? pg::ReadMethod::kWalk : pg::ReadMethod::kByLevel, rows_read_});
    return has_met_goal_ || !has_given_up_;
}

// It is asked only while there is more to read, so a walk that is finished is never thrown away.
bool KeyWalk::goes_on(Id keys_ahead) {
    if (keys_ahead > 0 && cost_.has_value() && cost_->favours_scan(keys_ahead)) {
        give_up();
    }
    return !has_given_up_ && !has_met_goal_;
}

bool KeyWalk::count_row() {
    ++rows_read_;
    if (cost_.has_value()) {
        cost_->add_row();
    }
    return goes_on(growing_ == nullptr ? 0 : growing_->keys.values().size() - growing_->asked);
}

void KeyWalk::ask_by_key(sql::Lookup& lookup, Frontier& frontier, sql::Receive receive) {
    for (const Id end = frontier.keys.values().size();
         frontier.asked < end && goes_on(end - frontier.asked); ++frontier.asked) {
        if (cost_.has_value()) {
            cost_->add_probes(1);
        }
        lookup.run({frontier.keys.key(frontier.asked), queries_.key_types().size()}, receive);
    }
}

void KeyWalk::ask_by_arrays(Frontier& frontier, sql::Receive receive) {
    // The server sorts an index scan's array without heeding a cancel.
    constexpr Id kKeysPerProbe = Id{1} << 17;
    const sql::Statement& statement = frontier.queries.by_arrays();
    const Id most = statement.access().is_probe ? kKeysPerProbe : MaxArraySize;
    const rows::RowStore& keys = frontier.keys.values();
    for (const Id end = keys.size(); frontier.asked < end && goes_on(end - frontier.asked);) {
        const Id next = frontier.asked + std::min(end - frontier.asked, most);
        if (cost_.has_value()) {
            cost_->add_query();
            cost_->add_probes(next - frontier.asked);
        }
        MemoryContext context = call_.memory.make_context();
        pg::in_context(context, [&] {
            statement.run(
                call_, key_arrays(call_.memory, queries_.key_types(), keys, frontier.asked, next),
                receive);
        });
        MemoryContextDelete(context);
        frontier.asked = next;
    }
}

void KeyWalk::follow(Frontier& frontier, std::int64_t levels, sql::Receive receive) {
    const auto has_level = [&] {
        return levels > 0 && frontier.asked < frontier.keys.values().size() && goes_on(0);
    };
    if (!has_level()) {
        return;
    }
    const sql::Statement* by_key = frontier.queries.by_key();
    sql::Lookup* lookup = by_key == nullptr ? nullptr : &make<sql::Lookup>(call_, *by_key);
    for (; has_level(); --levels) {
        growing_ = levels > 1 ? &frontier : nullptr;
        if (lookup != nullptr) {
            ask_by_key(*lookup, frontier, receive);
        } else {
            ask_by_arrays(frontier, receive);
        }
    }
    if (lookup != nullptr) {
        lookup->close();
    }
}

// Under only_where, a parent key among the goals proves nothing yet: its row may be left out.
bool KeyWalk::climb(std::int64_t levels, rows::ValueSet* goals) {
    const auto is_goal = [&](const NullableDatum* key) {
        return goals != nullptr && goals->find(key) != kNone;
    };
    follow(up_, levels, [&](TupleTableSlot* row) {
        if (rows_.add(row, queries_.starts(row)) && pruning_.passes(row)) {
            has_met_goal_ = goals != nullptr && is_goal(key_.node_of(row));
            if (!has_met_goal_ && pruning_.leads_on(row)) {
                const NullableDatum* parent = key_.parent_of(row);
                up_.keys.add(parent);
                has_met_goal_ = pruning_.only_column < 0 && is_goal(parent);
            }
        }
        return count_row();
    });
    return has_met_goal_;
}

void KeyWalk::turn_down() {
    const auto has_row = call_.memory.take_array<bool>(up_.keys.values().size());
    follow(up_, 1, [&](TupleTableSlot* row) {
        const NullableDatum* key = key_.node_of(row);
        if (const Id number = up_.keys.find(key); number != kNone) {
            has_row[number] = true;
        }
        if (rows_.add(row, queries_.starts(row)) && pruning_.leads_on(row)) {
            down_.keys.add(key);
        }
        return count_row();
    });
    for (Id i = 0; i < has_row.size(); ++i) {
        CHECK_FOR_INTERRUPTS();
        if (!has_row[i]) {
            down_.keys.add(up_.keys.key(i));
        }
    }
}

bool KeyWalk::keep_child(const TupleTableSlot* row, bool is_start) {
    const NullableDatum* key = key_.node_of(row);
    const bool was_climbed = up_.asked > 0 && up_.keys.find(key) < up_.asked;
    const bool is_admitted = was_climbed ? rows_.admits(row) : rows_.add(row, is_start);
    if (is_admitted && pruning_.leads_on(row)) {
        down_.keys.add(key);
    }
    return count_row();
}

void KeyWalk::read_roots() {
    queries_.roots().run(call_, {}, [&](TupleTableSlot* row) { return keep_child(row, true); });
}

void KeyWalk::fetch() {
    constexpr Id kManyKeys = 16;
    const auto keep = [&](TupleTableSlot* row) {
        rows_.add(row, false);
        return count_row();
    };
    if (up_.keys.values().size() >= kManyKeys && up_.queries.by_arrays().access().is_probe) {
        ask_by_arrays(up_, keep);
    } else {
        follow(up_, 1, keep);
    }
}

void KeyWalk::descend(std::int64_t levels) {
    follow(down_, levels, [&](TupleTableSlot* row) { return keep_child(row, false); });
}

// A key is read once, as far as the most open of its nodes needs. If that one turns up too late,
// the walk gives up.
Id KeyWalk::unfold(std::int64_t top_levels,
                   FunctionRef<std::int64_t(const TupleTableSlot*, std::int64_t)> levels_below) {
    Array<std::int64_t> levels(call_.memory);
    const auto keep = [&](const TupleTableSlot* row, bool is_start, std::int64_t inherited) {
        const Id key = rows_.add(row, is_start) ? down_.keys.add(key_.node_of(row)) : kNone;
        if (key == levels.size()) {
            levels.add(0);
        }
        if (const std::int64_t own = key == kNone ? 0 : levels_below(row, inherited);
            own > 0 && own > levels[key]) {
            levels[key] = own;
            if (const bool is_too_late = !is_start && key <= down_.asked; is_too_late) {
                give_up();
            }
        }
        return count_row();
    };
    queries_.roots().run(call_, {},
                         [&](TupleTableSlot* row) { return keep(row, true, top_levels); });
    const Id root_count = rows_.size();
    follow(down_, kAllLevels, [&](TupleTableSlot* row) {
        if (levels[down_.asked] > 0) {
            return keep(row, false, levels[down_.asked] - 1);
        }
        // All children are read to count them, or if the first may not be valid under its parent.
        rows_.add(row, false);
        return count_row() && (queries_.counts_children || queries_.period().has_value());
    });
    return root_count;
}

}  // namespace hierarchy::links
