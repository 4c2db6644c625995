#include "formula/compute.h"

#include "formula/evaluation.h"
#include "pg/blame.h"
#include "pg/settings.h"

namespace hierarchy::formula {
namespace {

bool names_formula(const char* node_where, std::span<const Formula> formulas) {
    sql::Tokens tokens;
    if (node_where != nullptr) {
        pg::blame_argument("node_where", node_where, [&] { tokens = sql::scan(node_where); });
    }
    return std::ranges::any_of(tokens, [&](const sql::Token& token) {
        return token.kind != sql::Token::Kind::kString &&
               std::ranges::any_of(formulas, [&](const Formula& formula) {
                   return same_text(formula.name, token.text);
               });
    });
}

std::optional<core::Direction> reach_of(std::span<const Formula> formulas, const Bitmapset* used) {
    bool looks_up = false;
    bool looks_down = false;
    for (const int i : members_of(used)) {
        for (const auto [role, kind, index] : formulas[i].inputs) {
            looks_up = looks_up || role == Role::kParent || kind == Input::Kind::kSiblingRank;
            looks_down = looks_down || role == Role::kChild ||
                         (kind != Input::Kind::kColumn && kind != Input::Kind::kFormula);
        }
    }
    if (looks_up && looks_down) {
        return std::nullopt;
    }
    return looks_down ? core::Direction::kDescendants : core::Direction::kAncestors;
}

using NodeSet = std::span<bool>;

// Adds to `read` the nodes that play a role for those in `readers`. If the two are the same set, it
// gains all of their ancestors or descendants, as the loop runs in the direction that the set
// grows.
void add_relatives(const core::Outline& outline, Role role, NodeSet readers, NodeSet read) {
    for (Id step = 0; step < outline.size(); ++step) {
        CHECK_FOR_INTERRUPTS();
        const Id node = role == Role::kParent ? outline.size() - 1 - step : step;
        const Id other = role == Role::kNode ? node : outline.parent(node);
        if (other != kNone && readers[role == Role::kChild ? other : node]) {
            read[role == Role::kChild ? node : other] = true;
        }
    }
}

// For each formula that is used, the nodes that need its result.
std::span<NodeSet> find_needs(pg::Memory& memory, const ComputePlan& plan,
                              const core::Outline& outline, std::span<const bool> selected) {
    const auto needs = memory.take_array<NodeSet>(plan.formulas.size());
    for (const int i : members_of(plan.used)) {
        needs[i] = memory.take_array<bool>(outline.size());
        if (plan.columns.wants(i)) {
            std::ranges::copy(selected, needs[i].begin());
        }
    }
    for (int i = -1; (i = bms_prev_member(plan.used, i)) >= 0;) {
        const Formula& formula = plan.formulas[i];
        for (const Role role : {Role::kParent, Role::kChild}) {
            if (formula.uses_itself(role)) {
                add_relatives(outline, role, needs[i], needs[i]);
            }
        }
        for (const Input& input : formula.inputs) {
            if (input.kind == Input::Kind::kFormula && input.index != i) {
                add_relatives(outline, input.role, needs[i], needs[input.index]);
            }
        }
    }
    return needs;
}

class ComputedRows final : public pg::Cursor {
public:
    ComputedRows(const pg::Call& call, const ComputePlan& plan, const measure::Selection& selection)
        : nodes_(*selection.nodes),
          writer_(plan.columns, nodes_.store()),
          selected_(selection.is_selected),
          results_(call.memory.take_array<std::span<NullableDatum>>(plan.formulas.size())),
          row_(call.memory.take_array<NullableDatum>(plan.formulas.size())) {
        pg::check_rows(std::ranges::count(selected_, true), "Narrow node_where");
        const FormulaValues values{nodes_, plan.stored_columns, results_, !selection.is_part};
        const auto needs = find_needs(call.memory, plan, nodes_.outline(), selected_);
        for (const int i : members_of(plan.used)) {
            evaluate(call, plan.formulas[i], values, needs[i]);
            if (plan.columns.wants(i)) {
                listed_.add(i);
            }
        }
    }

    bool next(Datum* values, bool* nulls) override {
        for (; node_ < selected_.size() && !selected_[node_]; ++node_) {
            CHECK_FOR_INTERRUPTS();
        }
        if (node_ == selected_.size()) {
            return false;
        }
        nodes_.prefetch_ahead(node_);
        for (const int formula : listed_) {
            row_[formula] = results_[formula][node_];
        }
        writer_.write(nodes_.outline().row(node_++), row_.data(), values, nulls);
        return true;
    }

    void rewind() override { node_ = 0; }

private:
    const input::Nodes& nodes_;
    rows::RowWriter writer_;
    std::span<const bool> selected_;
    std::span<std::span<NullableDatum>> results_;
    std::span<NullableDatum> row_;
    Array<int> listed_;
    Id node_ = 0;
};

}  // namespace

ComputePlan::ComputePlan(const pg::Call& call)
    : MeasurePlan(call),
      formulas(read_formulas(call, node_, call.arguments.required_text("formulas"))) {
    rows::Offers offers;
    for (const Formula& formula : formulas) {
        offers.add(formula.name, formula.position, formula.type);
    }
    offers.add_source(node_, [](const sql::Column&) { return true; });
    columns = rows::ColumnList(call, offers, reads_);

    stored_columns.resize(node_.columns().size());
    std::ranges::fill(stored_columns, -1);
    for (int i = formulas.count() - 1; i >= 0; --i) {
        if (columns.wants(i) || bms_is_member(i, used)) {
            used = bms_add_member(used, i);
            read_inputs(formulas[i]);
        }
    }

    reach = reach_of(formulas, used);

    // The name of a formula in node_where is an unknown column to the parser.
    const bool may_mean_formula = names_formula(call.arguments.text("node_where"), formulas);
    const auto hint = [&] {
        if (may_mean_formula && geterrcode() == ERRCODE_UNDEFINED_COLUMN) {
            errhint(
                "node_where sees only the source. Test a formula in the WHERE of the calling "
                "query.");
        }
    };
    with_error_context(hint, [&] { prepare(call, condition_of(call, "node_where"), nullptr); });
}

void ComputePlan::read_inputs(const Formula& formula) {
    for (const Input& input : formula.inputs) {
        if (input.kind == Input::Kind::kFormula) {
            used = bms_add_member(used, input.index);
        } else if (input.kind == Input::Kind::kColumn) {
            stored_columns[input.index] = reads_.add(node_.columns()[input.index].expression);
        }
    }
    // The tables in subqueries are locked, and found unchanged, at each use of the plan.
    pg::any_node(as_node(formula.expressions), [&](Node* node) {
        const List* entries = IsA(node, Query) ? castNode(Query, node)->rtable : NIL;
        for (const auto* entry : items_of<RangeTblEntry>(entries)) {
            if (entry->rtekind == RTE_RELATION) {
                lock_with(entry->relid);
            }
        }
        return false;
    });
}

pg::Cursor& compute_rows(const pg::Call& call, const ComputePlan& plan) {
    return make<ComputedRows>(call, plan, plan.read(call, plan.reach));
}

}  // namespace hierarchy::formula
