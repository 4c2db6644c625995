// A formula takes one pass over the nodes. A parent comes before its children in rank order, so a
// pass in that order finds the parent's result ready, and a pass against it finds the children's.
#include "formula/evaluation.h"

#include "formula/projection.h"
#include "measure/held.h"
#include "pg/blame.h"

extern "C" {
#include "utils/fmgroids.h"
#include "utils/numeric.h"
}

namespace hierarchy::formula {
namespace {

// A formula's expressions, with their inputs set from the sheet.
class Expressions {
public:
    Expressions(const pg::Call& call, const Formula& formula, const FormulaValues& values,
                double rows)
        : nodes_(values.nodes), blame_(formula.blame) {
        pg::with_blame({blame_, nullptr}, [&] {
            projection_ = &make<Projection>(call, formula.input_columns, formula.expressions, rows,
                                            formula.sql);
        });
        for (int column = 0; column < formula.inputs.count(); ++column) {
            const auto [role, kind, index] = formula.inputs[column];
            if (kind == Input::Kind::kAggregate) {
                aggregate_columns_.add(column);
                continue;
            }
            Origin& origin = origins_[static_cast<int>(role)].add({column});
            if (kind == Input::Kind::kColumn) {
                origin.stored = values.stored_columns[index];
            } else if (kind == Input::Kind::kFormula) {
                origin.results = values.results[index].data();
            } else {
                origin.counts = kind == Input::Kind::kSiblingRank
                                    ? values.family.sibling_ranks().data()
                                    : values.family.child_counts().data();
            }
        }
    }

    // Makes `node`, which may be kNone, the one that plays this role.
    void cast(Role role, Id node) {
        for (const Origin& origin : origins_[static_cast<int>(role)]) {
            projection_->set(origin.column, node == kNone ? rows::kNull : read(origin, node));
        }
    }

    void set_aggregate(int index, NullableDatum result) {
        projection_->set(aggregate_columns_[index], result);
    }

    NullableDatum evaluate(int expression) {
        NullableDatum result{};
        pg::with_blame({blame_, nullptr}, [&] { result = projection_->evaluate(expression); });
        return result;
    }

    void forget() { projection_->forget(); }
    void close() { projection_->close(); }

private:
    struct Origin {
        int column;
        int stored = -1;
        const NullableDatum* results = nullptr;
        const Id* counts = nullptr;
    };

    [[nodiscard]] NullableDatum read(const Origin& origin, Id node) const {
        if (origin.results != nullptr) {
            return origin.results[node];
        }
        return origin.counts != nullptr ? rows::integer(static_cast<int32>(origin.counts[node]))
                                        : nodes_.get(node, origin.stored);
    }

    const input::Nodes& nodes_;
    const char* blame_;
    Projection* projection_ = nullptr;
    std::array<Array<Origin>, 3> origins_;  // by role
    Array<int> aggregate_columns_;
};

// Runs one of a formula's aggregates over the children of a node.
class OverChildren {
public:
    OverChildren(const pg::Call& call, const ChildAggregate& aggregate, const Family& family,
                 Expressions& expressions)
        : memory_(call.memory),
          parts_(aggregate),
          family_(family),
          expressions_(expressions),
          direct_count_(list_length(aggregate.measure.call->aggdirectargs)),
          values_(call.memory.take_array<Datum>(aggregate.measure.arguments.size() + 1)),
          nulls_(call.memory.take_array<bool>(values_.size())),
          rows_(call.memory) {
        if (aggregate.measure.order.empty()) {
            streaming_ = &make<measure::Aggregate>(call, aggregate.measure);
        } else {
            store_ = &make<rows::RowStore>(call.memory, *aggregate.held);
            sorting_ = &make<measure::Recomputed>(call, aggregate.measure, *store_);
        }
    }

    // The result lasts at least as long as the current context.
    NullableDatum of(Id node) {
        if (direct_count_ > 0 || !family_.is_leaf(node)) {
            return run(node);
        }
        // Most nodes are leaves, and they all have the same result.
        if (!of_leaf_.has_value()) {
            pg::in_context(memory_.context(), [&] { of_leaf_ = run(node); });
        }
        return of_leaf_.value_or(rows::kNull);
    }

private:
    NullableDatum run(Id node) {
        // Setting up the state of a numeric sum costs as much as several plain additions.
        constexpr Id kMostAdditions = 4;
        if (streaming_ == nullptr) {
            return sort(node);
        }
        return parts_.measure.call->aggfnoid == F_SUM_NUMERIC &&
                       family_.has_at_most(kMostAdditions, node)
                   ? add_up(node)
                   : stream(node);
    }

    NullableDatum add_up(Id node) {
        NullableDatum sum = rows::kNull;
        each_row(node, [&](Id) {
            if (!nulls_[0]) {
                sum = {NumericGetDatum(sum.isnull ? DatumGetNumericCopy(values_[0])
                                                  : DatumGetNumeric(DirectFunctionCall2(
                                                        numeric_add, sum.value, values_[0]))),
                       false};
            }
        });
        return sum;
    }

    // Calls `take` for each child that passes the FILTER, with its arguments in `values_`.
    template <typename Take>
    void each_row(Id node, Take take) {
        family_.each_child(node, [&](Id child) {
            memory_.step();
            expressions_.cast(Role::kChild, child);
            const NullableDatum passes =
                parts_.filter < 0 ? rows::boolean(true) : expressions_.evaluate(parts_.filter);
            if (!passes.isnull && DatumGetBool(passes.value)) {
                for (int i = 0; i < parts_.measure.arguments.count(); ++i) {
                    const NullableDatum value = expressions_.evaluate(parts_.first_argument + i);
                    values_[i] = value.value;
                    nulls_[i] = value.isnull;
                }
                take(child);
            }
            expressions_.forget();
        });
    }

    NullableDatum stream(Id node) {
        measure::State state = streaming_->start();
        each_row(node, [&](Id) {
            streaming_->advance(state, [&](int i) { return NullableDatum{values_[i], nulls_[i]}; });
        });
        for (int i = 0; i < direct_count_; ++i) {
            streaming_->set_direct_argument(
                i, expressions_.evaluate(parts_.first_direct_argument + i));
        }
        const NullableDatum result = streaming_->keep(streaming_->finish(state, false));
        streaming_->clear();
        return result;
    }

    NullableDatum sort(Id node) {
        rows_.clear();
        each_row(node, [&](Id child) {
            values_.back() = Int64GetDatum(child);
            rows_.add(store_->add(values_.data(), nulls_.data()));
        });
        return sorting_->over(rows_);
    }

    pg::Memory& memory_;
    const ChildAggregate& parts_;
    const Family& family_;
    Expressions& expressions_;
    int direct_count_;
    std::span<Datum> values_;
    std::span<bool> nulls_;
    std::optional<NullableDatum> of_leaf_;

    measure::Aggregate* streaming_ = nullptr;

    // In place of streaming_, for an aggregate with DISTINCT or ORDER BY.
    measure::Recomputed* sorting_ = nullptr;
    rows::RowStore* store_ = nullptr;
    Array<Id> rows_;
};

class Pass {
public:
    Pass(const pg::Call& call, const Formula& formula, const FormulaValues& values, double rows)
        : memory_(call.memory),
          values_(values),
          value_(list_length(formula.expressions) - 1),
          expressions_(call, formula, values, rows),
          arena_(call.memory),
          node_memory_(call.memory.make_context()) {
        get_typlenbyval(formula.type.type, &length_, &is_by_value_);
        call.memory.in_use().add_type(formula.type.type);
        for (const ChildAggregate& aggregate : formula.aggregates) {
            aggregates_.add(&make<OverChildren>(call, aggregate, values.family, expressions_));
        }
    }

    NullableDatum value_of(Id node) {
        memory_.step();
        expressions_.cast(Role::kNode, node);
        expressions_.cast(Role::kParent, values_.family.parent(node));
        pg::in_context(node_memory_, [&] {
            for (int i = 0; i < aggregates_.count(); ++i) {
                expressions_.set_aggregate(i, aggregates_[i]->of(node));
            }
        });
        NullableDatum value = expressions_.evaluate(value_);
        if (!value.isnull && !is_by_value_) {
            value.value = arena_.copy(value.value, length_);
        }
        expressions_.forget();
        MemoryContextReset(node_memory_);
        return value;
    }

    void close() {
        expressions_.close();
        MemoryContextDelete(node_memory_);
    }

private:
    pg::Memory& memory_;
    const FormulaValues& values_;
    int value_;  // the expression that gives it
    Expressions expressions_;
    Array<OverChildren*> aggregates_;
    pg::Arena arena_;
    MemoryContext node_memory_;
    int16 length_ = 0;
    bool is_by_value_ = false;
};

// Says in an error's CONTEXT which node it came from.
struct Place {
    static void report(void* place) {
        const auto [outline, node] = *static_cast<Place*>(place);
        errcontext("hierarchy node of rank " INT64_FORMAT, (*outline)[node].rank);
    }

    const core::Outline* outline;
    Id node;
};

}  // namespace

void evaluate(const pg::Call& call, const Formula& formula, const FormulaValues& values,
              std::span<const bool> needed) {
    const Id size = values.family.size();
    const auto results = values.results[formula.position] =
        call.memory.take_array<NullableDatum>(size);
    Pass pass(call, formula, values, static_cast<double>(std::ranges::count(needed, true)));

    const bool goes_up = formula.uses_itself(Role::kChild);
    Place place{&values.nodes.outline(), 0};
    ErrorContextCallback callback{error_context_stack, Place::report, &place};
    error_context_stack = values.has_true_ranks ? &callback : error_context_stack;
    const rows::RowStore& store = values.nodes.store();
    const auto node_at = [&](std::size_t step) {
        return static_cast<Id>(goes_up ? size - 1 - step : step);
    };
    for (Id step = 0; step < size; ++step) {
        CHECK_FOR_INTERRUPTS();
        store.prefetch_ahead(
            step, size, [&](std::size_t ahead) { return (*place.outline)[node_at(ahead)].row; },
            store.pointers());
        place.node = node_at(step);
        if (needed[place.node]) {
            results[place.node] = pass.value_of(place.node);
        }
    }
    error_context_stack = callback.previous;
    pass.close();
    pg::report_progress("nodes computed", size);
}

}  // namespace hierarchy::formula
