// A formula takes one pass over the nodes. A parent comes before its children in rank order, so a
// pass in that order finds the parent's result ready, and a pass against it finds the children's.
#include "formula/evaluation.h"

#include "core/kin_counts.h"
#include "measure/aggregate.h"
#include "measure/projection.h"
#include "pg/blame.h"

extern "C" {
#include "utils/fmgroids.h"
#include "utils/numeric.h"
}

namespace hierarchy::formula {
namespace {

std::span<const Id> counts_of(pg::Memory& memory, Input::Kind kind, const FormulaValues& values) {
    const bool is_rank = kind == Input::Kind::kSiblingRank;
    std::span<const Id>& counts = is_rank ? values.sibling_ranks : values.child_counts;
    if (counts.empty()) {
        const core::Outline& outline = values.nodes.outline();
        counts = pg::make_in_core([&] {
            return is_rank ? core::sibling_ranks(memory, outline)
                           : core::child_counts(memory, outline);
        });
    }
    return counts;
}

// A formula's expressions, with their inputs set from the nodes and the results so far.
class Expressions {
public:
    Expressions(const pg::Call& call, const Formula& formula, const FormulaValues& values,
                double rows)
        : nodes_(values.nodes), blame_(formula.blame) {
        pg::with_blame({blame_, nullptr}, [&] {
            projection_ = &make<measure::Projection>(call, formula.input_columns,
                                                     formula.expressions, rows, formula.sql);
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
                origin.counts = counts_of(call.memory, kind, values).data();
            }
        }
    }

    // Makes `node`, which may be kNone, the one that plays this role.
    void set_node(Role role, Id node) {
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
    measure::Projection* projection_ = nullptr;
    std::array<Array<Origin>, 3> origins_;  // by role
    Array<int> aggregate_columns_;
};

// Runs one of a formula's aggregates over the children of a node.
class OverChildren {
public:
    OverChildren(const pg::Call& call, const ChildAggregate& aggregate,
                 const core::Outline& outline, Expressions& expressions)
        : memory_(call.memory),
          parts_(aggregate),
          outline_(outline),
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
        if (direct_count_ > 0 || outline_.end(node) > node + 1) {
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
        if (streaming_ == nullptr) {
            return sort(node);
        }
        if (parts_.measure.call->aggfnoid == F_SUM_NUMERIC && has_few_children(node)) {
            return add_up(node);
        }
        return stream(node);
    }

    // Setting up the state of a numeric sum costs as much as several plain additions.
    [[nodiscard]] bool has_few_children(Id node) const {
        constexpr int kMostAdditions = 4;
        Id below = node + 1;
        for (int i = 0; i < kMostAdditions && below < outline_.end(node); ++i) {
            below = outline_.end(below);
        }
        return below == outline_.end(node);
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
        for (Id child = node + 1; child < outline_.end(node); child = outline_.end(child)) {
            memory_.step();
            if (outline_.parent(child) != node) {
                continue;
            }
            expressions_.set_node(Role::kChild, child);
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
        }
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
    const core::Outline& outline_;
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

}  // namespace

void evaluate(const pg::Call& call, const Formula& formula, const FormulaValues& values,
              std::span<const bool> needed) {
    const core::Outline& outline = values.nodes.outline();
    const Id size = outline.size();
    const auto results = values.results[formula.position] =
        call.memory.take_array<NullableDatum>(size);
    Expressions expressions(call, formula, values,
                            static_cast<double>(std::ranges::count(needed, true)));
    Array<OverChildren*> aggregates;
    for (const ChildAggregate& aggregate : formula.aggregates) {
        aggregates.add(&make<OverChildren>(call, aggregate, outline, expressions));
    }
    pg::Arena arena(call.memory);
    MemoryContext node_memory = call.memory.make_context();
    const int16 length = get_typlen(formula.type.type);
    const bool is_by_value = get_typbyval(formula.type.type);
    call.memory.in_use().add_type(formula.type.type);

    const auto value_of = [&](Id node) {
        call.memory.step();
        expressions.set_node(Role::kNode, node);
        expressions.set_node(Role::kParent, outline.parent(node));
        pg::in_context(node_memory, [&] {
            for (int i = 0; i < aggregates.count(); ++i) {
                expressions.set_aggregate(i, aggregates[i]->of(node));
            }
        });
        NullableDatum value = expressions.evaluate(list_length(formula.expressions) - 1);
        if (!value.isnull && !is_by_value) {
            value.value = arena.copy(value.value, length);
        }
        expressions.forget();
        MemoryContextReset(node_memory);
        return value;
    };

    const bool goes_up = formula.uses_itself(Role::kChild);
    const rows::RowStore& store = values.nodes.store();
    const auto node_at = [&](std::size_t step) {
        return static_cast<Id>(goes_up ? size - 1 - step : step);
    };
    Id node = 0;
    const auto name_node = [&] {
        if (values.has_true_ranks) {
            errcontext("hierarchy node of rank " INT64_FORMAT, outline[node].rank);
        }
    };
    with_error_context(name_node, [&] {
        for (Id step = 0; step < size; ++step) {
            CHECK_FOR_INTERRUPTS();
            store.prefetch_ahead(
                step, size, [&](std::size_t ahead) { return outline.row(node_at(ahead)); },
                store.pointers());
            node = node_at(step);
            if (needed[node]) {
                results[node] = value_of(node);
            }
        }
    });
    expressions.close();
    MemoryContextDelete(node_memory);
    pg::report_progress("nodes computed", size);
}

}  // namespace hierarchy::formula
