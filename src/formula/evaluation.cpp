#include "formula/evaluation.h"

#include "pg/blame.h"

extern "C" {
#include "utils/fmgroids.h"
#include "utils/numeric.h"
}

namespace hierarchy::formula {

Expressions::Expressions(const pg::Call& call, const Formula& formula, FormulaData& data,
                         double rows)
    : data_(data), blame_(formula.blame) {
    pg::with_blame({blame_, nullptr}, [&] {
        projection_ = &make<measure::Projection>(call, formula.input_columns, formula.expressions,
                                                 rows, formula.sql);
    });
    for (int input = 0; input < formula.inputs.count(); ++input) {
        const auto [role, kind, index] = formula.inputs[input];
        if (kind == Input::Kind::kAggregate) {
            aggregate_columns_.add(input);
            continue;
        }
        Origin& origin = origins_[static_cast<int>(role)].add({input, formula.places[input]});
        if (kind == Input::Kind::kFormula) {
            origin.values = data.results[index].data();
        } else if (kind == Input::Kind::kTotal) {
            origin.values = data.facts->totals(origin.place);
        } else if (kind != Input::Kind::kColumn) {
            origin.counts = data.structure.counts(kind);
        }
    }
}

inline NullableDatum Expressions::read(Role role, const Origin& origin, Id id) const {
    if (origin.values != nullptr) {
        return origin.values[id];
    }
    if (origin.counts != nullptr) {
        return rows::integer(static_cast<int32>(origin.counts[id]));
    }
    switch (role) {
        case Role::kFact:
            return data_.facts->get(id, origin.place);
        case Role::kLink:
            return data_.nodes.link(id, origin.place);
        case Role::kGroup:
            return data_.facts->group_value(id, origin.place);
        default:
            return data_.nodes.get(id, origin.place);
    }
}

void Expressions::set(Role role, Id id) {
    for (const Origin& origin : origins_[static_cast<int>(role)]) {
        projection_->set(origin.input, id == kNone ? rows::kNull : read(role, origin, id));
    }
}

NullableDatum Expressions::evaluate(int expression) {
    NullableDatum result{};
    pg::with_blame({blame_, nullptr}, [&] { result = projection_->evaluate(expression); });
    return result;
}

// Runs one of a formula's aggregates over the children, parents or facts of a node.
class AggregateRunner {
public:
    AggregateRunner(const pg::Call& call, const SplitAggregate& aggregate, FormulaData& data,
                    Expressions& expressions)
        : memory_(call.memory),
          parts_(aggregate),
          data_(data),
          expressions_(expressions),
          direct_count_(list_length(aggregate.measure.call->aggdirectargs)),
          values_(call.memory.take_array<Datum>(aggregate.measure.arguments.size() + 1)),
          nulls_(call.memory.take_array<bool>(values_.size())),
          rows_(call.memory) {
        if (aggregate.measure.order.empty()) {
            streaming_ = &make<measure::Aggregate>(call, aggregate.measure);
        } else {
            store_memory_ = call.memory.make_context();
            store_ = &make<rows::RowStore>(empty_store());
            sorting_ = &make<measure::Recomputed>(call, aggregate.measure, *store_);
        }
    }

    // The result lasts at least as long as the current context.
    NullableDatum of(Id node) {
        const Relatives over = parts_.over == Role::kFact
                                   ? Relatives{data_.facts->rows_of(node)}
                                   : data_.structure.relatives(parts_.over, node);
        if (direct_count_ > 0 || !over.nodes.empty()) {
            return run(over);
        }
        // Most nodes are leaves, and they all have the same result.
        if (!of_no_rows_.has_value()) {
            pg::in_context(memory_.context(), [&] { of_no_rows_ = run(over); });
        }
        return of_no_rows_.value_or(rows::kNull);
    }

private:
    NullableDatum run(const Relatives& over) {
        // Setting up the state of a numeric sum costs as much as several plain additions.
        constexpr std::size_t kMostAdditions = 4;
        if (streaming_ == nullptr) {
            return sort(over);
        }
        if (parts_.measure.call->aggfnoid == F_SUM_NUMERIC && over.nodes.size() <= kMostAdditions) {
            return add_up(over);
        }
        return stream(over);
    }

    NullableDatum add_up(const Relatives& over) {
        NullableDatum sum = rows::kNull;
        each_row(over, [&] {
            if (!nulls_[0]) {
                sum = {NumericGetDatum(sum.isnull ? DatumGetNumericCopy(values_[0])
                                                  : DatumGetNumeric(DirectFunctionCall2(
                                                        numeric_add, sum.value, values_[0]))),
                       false};
            }
        });
        return sum;
    }

    // Calls `take` for each row that passes the FILTER, with its arguments in `values_`.
    template <typename Take>
    void each_row(const Relatives& over, Take take) {
        for (std::size_t row = 0; row < over.nodes.size(); ++row) {
            memory_.step();
            expressions_.set(parts_.over, over.nodes[row]);
            if (!over.links.empty()) {
                expressions_.set(Role::kLink, over.links[row]);
            }
            const NullableDatum passes =
                parts_.filter < 0 ? rows::boolean(true) : expressions_.evaluate(parts_.filter);
            if (!passes.isnull && DatumGetBool(passes.value)) {
                for (int i = 0; i < parts_.measure.arguments.count(); ++i) {
                    const NullableDatum value = expressions_.evaluate(parts_.first_argument + i);
                    values_[i] = value.value;
                    nulls_[i] = value.isnull;
                }
                take();
            }
            expressions_.forget();
        }
    }

    NullableDatum stream(const Relatives& over) {
        measure::State state = streaming_->start();
        each_row(over, [&] {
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

    // A store cannot drop rows, so this one has memory of its own. The call's limit counts that
    // too.
    rows::RowStore empty_store() {
        MemoryContextReset(store_memory_);
        const rows::RowStore* store = nullptr;
        pg::in_context(store_memory_,
                       [&] { store = &make<rows::RowStore>(make<pg::Memory>(), *parts_.held); });
        return *store;
    }

    NullableDatum sort(const Relatives& over) {
        constexpr std::size_t kMostGarbage = std::size_t{64} << 10;
        if (MemoryContextMemAllocated(store_memory_, true) > kMostGarbage) {
            *store_ = empty_store();
        }
        rows_.clear();
        each_row(over, [&] {
            values_.back() = Int64GetDatum(rows_.count());
            rows_.add(store_->add(values_.data(), nulls_.data()));
        });
        return sorting_->over(rows_);
    }

    pg::Memory& memory_;
    const SplitAggregate& parts_;
    FormulaData& data_;
    Expressions& expressions_;
    int direct_count_;
    std::span<Datum> values_;
    std::span<bool> nulls_;
    std::optional<NullableDatum> of_no_rows_;

    measure::Aggregate* streaming_ = nullptr;

    // In place of streaming_, for an aggregate with DISTINCT or ORDER BY.
    measure::Recomputed* sorting_ = nullptr;
    MemoryContext store_memory_ = nullptr;
    rows::RowStore* store_ = nullptr;
    Array<Id> rows_;
};

Evaluator::Evaluator(const pg::Call& call, const Formula& formula, FormulaData& data, double rows)
    : memory_(call.memory),
      tree_(data.nodes.is_graph() ? nullptr : &data.nodes.outline()),
      value_(list_length(formula.expressions) - 1),
      expressions_(call, formula, data, rows),
      node_memory_(call.memory.make_context()) {
    for (const SplitAggregate& aggregate : formula.aggregates) {
        aggregates_.add(&make<AggregateRunner>(call, aggregate, data, expressions_));
    }
}

NullableDatum Evaluator::value_of(Id node) {
    expressions_.forget();
    MemoryContextReset(node_memory_);
    memory_.step();
    expressions_.set(Role::kNode, node);
    if (tree_ != nullptr) {
        expressions_.set(Role::kParent, tree_->parent(node));
    }
    pg::in_context(node_memory_, [&] {
        for (int i = 0; i < aggregates_.count(); ++i) {
            expressions_.set_aggregate(i, aggregates_[i]->of(node));
        }
    });
    return expressions_.evaluate(value_);
}

void Evaluator::close() {
    expressions_.close();
    MemoryContextDelete(node_memory_);
}

}  // namespace hierarchy::formula
