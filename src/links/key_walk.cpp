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

}  // namespace

KeyWalk::KeyWalk(const pg::Call& call, const SourceQueries& queries, const Periods* periods,
                 double budget)
    : call_(&call),
      queries_(&queries),
      periods_(periods),
      keyed_rows_(call, queries, periods),
      upward_(call.memory, queries.key_types()),
      downward_(call.memory, queries.key_types()),
      budget_(budget) {
    key_.resize(queries.key_types().size());
}

double KeyWalk::budget_for(const SourceQueries& queries) {
    constexpr double kLeastBudget = 10'000;
    return std::max(queries.source_rows(), kLeastBudget);
}

void KeyWalk::note(pg::ReadMethod method, std::uint64_t more_rows) const {
    call_->note({method, keyed_rows_.received() + read_again_ + more_rows});
}

const NullableDatum* KeyWalk::key_in(const TupleTableSlot* row, std::span<const int> columns) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
        key_[i] = {row->tts_values[columns[i]], row->tts_isnull[columns[i]]};
    }
    return key_.data();
}

// The number of keys that this level has led to so far is used to predict the next two levels.
template <typename Receive>
void KeyWalk::ask_by_key(sql::Lookup& lookup, const Frontier& frontier, double cost,
                         bool is_last_level, Receive receive) {
    constexpr Id kSample = 256;
    const rows::RowStore& keys = frontier.keys->values();
    const Id first = *frontier.asked;
    const Id end = keys.size();
    for (Id& next = *frontier.asked; next < end && !is_stopped_ && (budget_ -= cost) >= 0;) {
        lookup.run({frontier.keys->key(next), key_.size()}, receive);
        if (++next - first == kSample) {
            const double growth = static_cast<double>(keys.size() - end) / kSample;
            if ((end - first) * growth * (is_last_level ? 1 : 1 + growth) * (cost + kRowCost) >
                budget_) {
                budget_ = -1;
            }
        }
    }
}

Array<pg::Parameter> KeyWalk::key_arrays(const rows::RowStore& keys, Id first, Id end) const {
    Array<pg::Parameter> arrays;
    for (int part = 0; part < key_.count(); ++part) {
        const Oid type = queries_->key_types()[part].type;
        ArrayBuildState* array = initArrayResult(type, CurrentMemoryContext, false);
        for (Id row = first; row < end; ++row) {
            call_->memory.step();
            accumArrayResult(array, keys.get(row, part).value, false, type, CurrentMemoryContext);
        }
        arrays.add({get_array_type(type), makeArrayResult(array, CurrentMemoryContext), false});
    }
    return arrays;
}

template <typename Receive>
void KeyWalk::ask_by_arrays(const Frontier& frontier, Receive receive) {
    // The server sorts an index scan's array without heeding a cancel.
    constexpr Id kKeysPerProbe = Id{1} << 17;
    const sql::Statement& statement = frontier.links->by_arrays();
    const Id most = statement.access().is_probe ? kKeysPerProbe : MaxArraySize;
    const rows::RowStore& keys = frontier.keys->values();
    MemoryContext context = call_->memory.make_context();
    for (const Id end = keys.size(); *frontier.asked < end && !is_stopped_;) {
        const Id first = *frontier.asked;
        const Id count = std::min(end - first, most);
        if ((budget_ -= kQueryCost + count * kProbeCost) < 0) {
            break;
        }
        pg::in_context(context, [&] {
            statement.run(*call_, key_arrays(keys, first, first + count), receive);
        });
        *frontier.asked += count;
        MemoryContextReset(context);
    }
    MemoryContextDelete(context);
}

template <typename Receive>
void KeyWalk::follow(const Frontier& frontier, std::int64_t levels, Receive receive) {
    const auto goes_on = [&] {
        return levels > 0 && *frontier.asked < frontier.keys->values().size() && !is_stopped_ &&
               !has_given_up();
    };
    if (!goes_on()) {
        return;
    }
    const sql::Statement* by_key = frontier.links->by_key();
    if (by_key == nullptr) {
        for (; goes_on(); --levels) {
            ask_by_arrays(frontier, receive);
        }
        return;
    }
    const double cost = kProbeCost + extra_cost(by_key->access());
    sql::Lookup lookup(*call_, *by_key);
    for (; goes_on(); --levels) {
        ask_by_key(lookup, frontier, cost, levels == 1, receive);
    }
    lookup.close();
}

bool KeyWalk::climb(std::int64_t levels, rows::ValueSet* goals) {
    const auto is_goal = [&](const TupleTableSlot* row, std::span<const int> columns) {
        return goals != nullptr && goals->find(key_in(row, columns)) != kNone;
    };
    follow({&queries_->by_node(), &upward_, &asked_up_}, levels, [&](TupleTableSlot* row) {
        if (keyed_rows_.add(row, keyed_rows_.starts(row))) {
            upward_.add(key_in(row, queries_->parent_columns()));
            is_stopped_ =
                is_goal(row, queries_->node_columns()) || is_goal(row, queries_->parent_columns());
        }
        return spend_on_row() && !is_stopped_;
    });
    return is_stopped_;
}

bool KeyWalk::keep_child(const TupleTableSlot* row, bool is_start) {
    const NullableDatum* key = key_in(row, queries_->node_columns());
    if (asked_up_ > 0 && upward_.find(key) < asked_up_) {
        ++read_again_;
        if (periods_ == nullptr || periods_->admits(row)) {
            downward_.add(key);
        }
    } else if (keyed_rows_.add(row, is_start)) {
        downward_.add(key);
    }
    return spend_on_row();
}

void KeyWalk::read_roots() {
    queries_->roots().run(*call_, {}, [&](TupleTableSlot* row) { return keep_child(row, true); });
}

// A key is read once, as far as the most open of its nodes needs. If that one turns up too late,
// the gathering gives up.
Id KeyWalk::unfold(std::int64_t top_levels,
                   std::int64_t (*levels_below)(const TupleTableSlot*, std::int64_t, void*),
                   void* argument) {
    Array<std::int64_t> levels(call_->memory);
    const auto keep = [&](const TupleTableSlot* row, bool is_start, std::int64_t inherited) {
        const Id key = keyed_rows_.add(row, is_start)
                           ? downward_.add(key_in(row, queries_->node_columns()))
                           : kNone;
        if (key == levels.size()) {
            levels.add(0);
        }
        if (const std::int64_t own = key == kNone ? 0 : levels_below(row, inherited, argument);
            own > 0 && own > levels[key]) {
            levels[key] = own;
            budget_ = is_start || key > asked_down_ ? budget_ : -1;
        }
        return spend_on_row();
    };
    queries_->roots().run(*call_, {},
                          [&](TupleTableSlot* row) { return keep(row, true, top_levels); });
    const Id root_count = keyed_rows_.size();
    follow({&queries_->by_parent(), &downward_, &asked_down_}, kAllLevels,
           [&](TupleTableSlot* row) {
               if (levels[asked_down_] > 0) {
                   return keep(row, false, levels[asked_down_] - 1);
               }
               // With periods, the first child may not be valid under its parent, so all the
               // children are read.
               keyed_rows_.add(row, false);
               return spend_on_row() && periods_ != nullptr;
           });
    return root_count;
}

void KeyWalk::descend(std::int64_t levels) {
    follow({&queries_->by_parent(), &downward_, &asked_down_}, levels,
           [&](TupleTableSlot* row) { return keep_child(row, false); });
}

}  // namespace hierarchy::links
