#include "links/key_walk.h"

extern "C" {
#include "optimizer/cost.h"
#include "utils/array.h"
}

namespace hierarchy::links {
namespace {

// What a probe costs beyond the usual, as when its index has only a part of the key.
double extra_cost(const sql::Access& probe) {
    constexpr Cost kUsualProbe = 20;
    return std::max(0.0, probe.cost - kUsualProbe - random_page_cost * probe.rows) /
           (2 * DEFAULT_CPU_TUPLE_COST);
}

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
    if (std::isinf(route.least_budget)) {
        budget_ = route.least_budget;
    } else if (queries_.can_walk(route.goes_up, route.goes_down)) {
        budget_ = std::max(queries_.source_rows(), route.least_budget);
    } else {
        return false;
    }
    steps();
    call_.note({route.goes_up ? pg::ReadMethod::kWalk : pg::ReadMethod::kByLevel, rows_read_});
    return has_met_goal_ || !has_given_up_;
}

bool KeyWalk::spend(double cost) {
    budget_ -= cost;
    if (budget_ < 0) {
        give_up();
    }
    return !has_given_up_;
}

// The number of keys that this level has led to so far is used to predict the next two levels.
void KeyWalk::ask_by_key(sql::Lookup& lookup, Frontier& frontier, double cost, bool is_last_level,
                         sql::Receive receive) {
    constexpr Id kSample = 256;
    const rows::RowStore& keys = frontier.keys.values();
    const Id first = frontier.asked;
    const Id end = keys.size();
    while (frontier.asked < end && !has_met_goal_ && spend(cost)) {
        lookup.run({frontier.keys.key(frontier.asked), queries_.key_types().size()}, receive);
        if (++frontier.asked - first == kSample) {
            const double growth = static_cast<double>(keys.size() - end) / kSample;
            const double keys_ahead = (end - first) * growth * (is_last_level ? 1 : 1 + growth);
            if (keys_ahead * (cost + kRowCost) > budget_) {
                give_up();
            }
        }
    }
}

void KeyWalk::ask_by_arrays(Frontier& frontier, sql::Receive receive) {
    // The server sorts an index scan's array without heeding a cancel.
    constexpr Id kKeysPerProbe = Id{1} << 17;
    const sql::Statement& statement = frontier.queries.by_arrays();
    const Id most = statement.access().is_probe ? kKeysPerProbe : MaxArraySize;
    const rows::RowStore& keys = frontier.keys.values();
    for (const Id end = keys.size(); frontier.asked < end && !has_met_goal_;) {
        const Id next = frontier.asked + std::min(end - frontier.asked, most);
        if (!spend(kQueryCost + (next - frontier.asked) * kProbeCost)) {
            break;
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
    const auto goes_on = [&] {
        return levels > 0 && frontier.asked < frontier.keys.values().size() && !has_met_goal_ &&
               !has_given_up_;
    };
    if (!goes_on()) {
        return;
    }
    const sql::Statement* by_key = frontier.queries.by_key();
    if (by_key == nullptr) {
        for (; goes_on(); --levels) {
            ask_by_arrays(frontier, receive);
        }
        return;
    }
    const double cost = kProbeCost + extra_cost(by_key->access());
    sql::Lookup lookup(call_, *by_key);
    for (; goes_on(); --levels) {
        ask_by_key(lookup, frontier, cost, levels == 1, receive);
    }
    lookup.close();
}

bool KeyWalk::climb(std::int64_t levels, rows::ValueSet* goals) {
    follow(up_, levels, [&](TupleTableSlot* row) {
        if (rows_.add(row, queries_.starts(row))) {
            up_.keys.add(key_.parent_of(row));
            has_met_goal_ = goals != nullptr && (goals->find(key_.node_of(row)) != kNone ||
                                                 goals->find(key_.parent_of(row)) != kNone);
        }
        return count_row() && !has_met_goal_;
    });
    return has_met_goal_;
}

bool KeyWalk::keep_child(const TupleTableSlot* row, bool is_start) {
    const NullableDatum* key = key_.node_of(row);
    const bool was_climbed = up_.asked > 0 && up_.keys.find(key) < up_.asked;
    if (was_climbed ? rows_.admits(row) : rows_.add(row, is_start)) {
        down_.keys.add(key);
    }
    return count_row();
}

void KeyWalk::read_roots() {
    queries_.roots().run(call_, {}, [&](TupleTableSlot* row) { return keep_child(row, true); });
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
        // With periods, the first child may not be valid under its parent, so all are read.
        rows_.add(row, false);
        return count_row() && queries_.period().has_value();
    });
    return root_count;
}

}  // namespace hierarchy::links
