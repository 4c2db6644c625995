// Where every kept column is one that the generator has stored, the nodes share its store.
// Otherwise they get records of their own, whose long values still lie in the generator's.
#include "input/generated_input.h"

#include "generator/generator_plan.h"
#include "pg/blame.h"
#include "sql/columns.h"

namespace hierarchy::input {

GeneratedInput::GeneratedInput(const GeneratorCall& generator, const Layout& layout)
    : generator_(&generator), layout_(&layout) {
    for (int i = 0; i < layout.kept().count(); ++i) {
        const Var* column = bare_column(generator.expression(i));
        stored_.add(column == nullptr ? -1 : generator.stored_column(*column));
    }
}

bool GeneratedInput::has_own_structure(const GeneratorCall& generator, const Layout& layout) {
    for (std::size_t i = 0; i < sql::kStructureNames.size(); ++i) {
        const Var* column = bare_column(generator.expression(layout.structure()[i]));
        if (column == nullptr ||
            !same_text(generator.offer(*column).name, sql::kStructureNames[i])) {
            return false;
        }
    }
    return true;
}

rows::RowStore GeneratedInput::compute(const pg::Call& call, const pg::Call& inner,
                                       const generator::Generated& generated, int count) const {
    rows::RowStore store(call.memory, layout_->kept().first(count));
    TupleTableSlot* listed = MakeSingleTupleTableSlot(inner.result, &TTSOpsVirtual);
    ExprContext* context = CreateStandaloneExprContext();
    context->ecxt_scantuple = listed;
    context->ecxt_param_list_info = call.params.bind({});

    Array<ExprState*> expressions;
    Array<NullableDatum> values;
    for (int i = 0; i < count; ++i) {
        Expr* expression = generator_->expression(i);
        expressions.add(IsA(expression, Var) ? nullptr : ExecInitExpr(expression, nullptr));
        values.add(rows::kNull);
        if (stored_[i] >= 0 && !layout_->kept().is_key(i)) {
            store.borrow(i);
        }
    }
    pg::Cursor& rows = generator::rows_of(inner, generator_->plan(), generated);
    pg::in_context(context->ecxt_per_tuple_memory, [&] {
        while (rows.next(ExecClearTuple(listed)->tts_values, listed->tts_isnull)) {
            CHECK_FOR_INTERRUPTS();
            ExecStoreVirtualTuple(listed);
            for (int i = 0; i < count; ++i) {
                if (expressions[i] != nullptr) {
                    values[i].value = ExecEvalExpr(expressions[i], context, &values[i].isnull);
                } else {
                    const int place = castNode(Var, generator_->expression(i))->varattno - 1;
                    values[i] = {listed->tts_values[place], listed->tts_isnull[place]};
                }
            }
            store.add(values.data());
            ResetExprContext(context);
        }
    });
    for (const sql::Expression& column : layout_->kept().expressions()) {
        call.memory.in_use().add_type(column.type);
    }
    return store;
}

const Nodes& GeneratedInput::nodes_of(const pg::Call& call, const pg::Call& inner,
                                      const generator::Generated& generated, int count) const {
    const core::Hierarchy& hierarchy = *generated.hierarchy;
    const auto stored = std::span<const int>(stored_).first(count);

    // A generated node's stored row is not what it shows, and keys must not stay toasted.
    bool is_shared = generated.first_generated >= generated.store->size() &&
                     std::ranges::none_of(hierarchy.flags, [](std::uint8_t flags) {
                         return (flags & core::kIsGenerated) != 0;
                     });
    for (int i = 0; i < count; ++i) {
        is_shared = is_shared && stored[i] >= 0 &&
                    (!layout_->kept().is_key(i) || generated.store->is_plain(stored[i]));
    }
    return make<Nodes>(
        is_shared ? rows::RowStore(*generated.store, stored)
                  : compute(call, inner, generated, count),
        pg::make_in_core([&] { return core::Outline(hierarchy.nodes, !is_shared); }));
}

const Nodes& GeneratedInput::read(const pg::Call& call, const char* whole_for) const {
    const Nodes* nodes = nullptr;
    pg::with_blame({layout_->blame(), nullptr}, [&] {
        pg::Memory& memory = call.memory.nested();
        const pg::Call* inner = nullptr;
        generator::Generated generated{};
        pg::in_context(memory.context(), [&] {
            pg::Call& own = generator_->begin(call, memory);
            own.whole_for = whole_for;
            inner = &own;
            generated = generator::generate(own, *generator_->plan().queries,
                                            links::Request(own.arguments));
        });
        nodes = &nodes_of(call, *inner, generated, layout_->kept().count());
    });
    return *nodes;
}

}  // namespace hierarchy::input
