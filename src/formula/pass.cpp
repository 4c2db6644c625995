// A formula takes one pass over the nodes, in an order in which each finds the results of its
// parents, or of its children, ready. Nodes that reach each other have no such order. With
// max_iterations they are gone through again and again, from NULL, until a round changes nothing.
// All that they read from outside is final by then, so each cycle settles once.
#include "formula/pass.h"

#include "rows/key_values.h"

extern "C" {
#include "utils/typcache.h"
}

namespace hierarchy::formula {

Pass::Pass(const pg::Call& call, const Formula& formula, FormulaData& data,
           std::span<const bool> needed, const Options& options)
    : memory_(call.memory),
      formula_(formula),
      nodes_(data.nodes),
      options_(options),
      order_(data.structure.order_for(formula, needed)),
      results_(data.results[formula.position]),
      evaluator_(call, formula, data, static_cast<double>(order_.nodes.size())),
      arena_(call.memory) {
    get_typlenbyval(formula.type.type, &length_, &is_by_value_);
    call.memory.in_use().add_type(formula.type.type);
    if (order_.cycle.empty()) {
        return;
    }
    const auto on_cycle = std::ranges::find_if(order_.nodes, [&](Id node) {
        CHECK_FOR_INTERRUPTS();
        return cycle_of(node) != kNone;
    });
    if (on_cycle == order_.nodes.end()) {
        return;
    }
    if (!options.max_iterations.has_value()) {
        refuse_cycle(*on_cycle);
    }
    prepare_iterating();
}

const char* Pass::show_node(Id node) const {
    if (options_.node_id < 0) {
        return psprintf("rank " INT64_FORMAT, nodes_.rank(node));
    }
    const NullableDatum key = nodes_.get(node, options_.node_id);
    rows::KeyType type{};
    type.type = options_.node_id_type;
    return rows::show_key({&key, 1}, {&type, 1});
}

void Pass::refuse_cycle(Id node) const {
    const std::span<const Id> path =
        pg::make_in_core([&] { return core::path_around(memory_, nodes_.graph(), node); });
    const std::size_t shown = std::min(path.size(), core::Refusal::kMaxShown);
    const char* keys =
        sql::join(static_cast<int>(shown), " -> ", [&](int i) { return show_node(path[i]); });
    const char* rest = shown < path.size() ? psprintf(" -> (%zu more)", path.size() - shown) : "";
    ereport(ERROR, errcode(ERRCODE_INVALID_RECURSION),
            errmsg("formula \"%s\" uses itself on a cycle", formula_.name),
            rows::may_show_keys() ? errdetail("The path is %s%s.", keys, rest) : 0,
            errhint("Remove a link of the cycle, or pass max_iterations to repeat the formula "
                    "there until its values settle."));
}

void Pass::prepare_iterating() {
    TypeCacheEntry* type =
        lookup_type_cache(getBaseType(formula_.type.type), TYPECACHE_EQ_OPR_FINFO);
    if (!OidIsValid(type->eq_opr)) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("formula \"%s\" is of type %s, which has no equality", formula_.name,
                       format_type_be(formula_.type.type)),
                errdetail("On a cycle, each value is compared with the last."));
    }
    equal_ = &make<FmgrInfo>();
    fmgr_info_copy(equal_, &type->eq_opr_finfo, memory_.context());
    unsettled_ = memory_.make_context();
    comparing_ = memory_.make_context();
}

inline NullableDatum Pass::keep(NullableDatum value) {
    if (!value.isnull && !is_by_value_) {
        value.value = arena_.copy(value.value, length_);
    }
    return value;
}

// Works the node out again, and says whether its value IS DISTINCT FROM the last.
bool Pass::renew(Id node) {
    node_ = node;
    NullableDatum value = evaluator_.value_of(node);
    if (!value.isnull && !is_by_value_) {
        pg::in_context(unsettled_, [&] { value.value = datumCopy(value.value, false, length_); });
        // A value may double in each round, so a large one cannot wait for the periodic check.
        constexpr std::size_t kLargeValue = std::size_t{64} << 10;
        if (datumGetSize(value.value, false, length_) > kLargeValue) {
            memory_.check();
        }
    }
    const NullableDatum last = std::exchange(results_[node], value);
    bool is_same = last.isnull == value.isnull;
    if (is_same && !value.isnull) {
        pg::in_context(comparing_, [&] {
            is_same = DatumGetBool(
                FunctionCall2Coll(equal_, formula_.type.collation, last.value, value.value));
        });
        MemoryContextReset(comparing_);
    }
    if (!last.isnull && !is_by_value_) {
        pfree(DatumGetPointer(last.value));
    }
    return !is_same;
}

void Pass::settle(std::span<const Id> cycle) {
    for (const Id node : cycle) {
        CHECK_FOR_INTERRUPTS();
        results_[node] = rows::kNull;
    }
    for (int32 round = 1;; ++round) {
        Id changed = kNone;
        for (const Id node : cycle) {
            if (renew(node) && changed == kNone) {
                changed = node;
            }
        }
        if (changed == kNone) {
            break;
        }
        if (round == options_.max_iterations) {
            node_ = kNone;
            const char* key = show_node(changed);
            ereport(
                ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
                errmsg("formula \"%s\" has not settled on a cycle", formula_.name),
                rows::may_show_keys()
                    ? errdetail("Round %d still changed its value for %s.", round, key)
                    : 0,
                errhint(
                    "If its values draw nearer to a limit, round them or raise max_iterations."));
        }
    }
    for (const Id node : cycle) {
        CHECK_FOR_INTERRUPTS();
        results_[node] = keep(results_[node]);
    }
    MemoryContextReset(unsettled_);
}

void Pass::run(Id group) {
    evaluator_.enter_group(group);
    const std::span<const Id> order = order_.nodes;
    const auto name_node = [&] {
        if (options_.has_true_ranks && node_ != kNone) {
            errcontext("hierarchy node of rank " INT64_FORMAT, nodes_.rank(node_));
        }
    };
    with_error_context(name_node, [&] {
        for (std::size_t step = 0, end = 1; step < order.size(); step = end++) {
            nodes_.store().prefetch_ahead(
                step, order.size(), [&](std::size_t ahead) { return nodes_.row(order[ahead]); },
                nodes_.store().pointers());
            node_ = order[step];
            if (cycle_of(node_) == kNone) {
                results_[node_] = keep(evaluator_.value_of(node_));
                continue;
            }
            while (end < order.size() && cycle_of(order[end]) == cycle_of(node_)) {
                ++end;
            }
            settle(order.subspan(step, end - step));
        }
    });
}

void Pass::close() {
    evaluator_.close();
    pg::report_progress("nodes computed", nodes_.size());
}

}  // namespace hierarchy::formula
