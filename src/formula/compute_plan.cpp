#include "formula/compute_plan.h"

#include "pg/blame.h"

namespace hierarchy::formula {
namespace {

// The name of a formula in node_where is an unknown column to the parser.
void hint_at_formula(void* /*argument*/) {
    if (geterrcode() == ERRCODE_UNDEFINED_COLUMN) {
        errhint(
            "node_where sees only the source. Test a formula in the WHERE of the calling query.");
    }
}

bool names_formula(const char* node_where, std::span<const Formula> formulas) {
    pg::Tokens tokens;
    if (node_where != nullptr) {
        pg::blame_argument("node_where", node_where, [&] { tokens = pg::scan(node_where); });
    }
    return std::ranges::any_of(tokens, [&](const pg::Token& token) {
        return token.kind != pg::Token::Kind::kString &&
               std::ranges::any_of(formulas, [&](const Formula& formula) {
                   return std::strcmp(formula.name, token.text) == 0;
               });
    });
}

std::optional<core::Direction> reach_of(std::span<const Formula> formulas, const Bitmapset* used) {
    bool looks_up = false;
    bool looks_down = false;
    for (int i = -1; (i = bms_next_member(used, i)) >= 0;) {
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

}  // namespace

ComputePlan::ComputePlan(const pg::Call& call)
    : Plan(call),
      formulas(read_formulas(call, node_, call.arguments.required_text(kFormulas, "formulas"))) {
    pg::Offers offers;
    for (const Formula& formula : formulas) {
        offers.add(formula.name, formula.position, formula.type);
    }
    offers.add_source(node_, [](const pg::Column&) { return true; });
    columns = pg::ColumnList(call, offers, reads_);

    stored_columns.resize(node_.columns().size());
    std::ranges::fill(stored_columns, -1);
    for (int i = formulas.count() - 1; i >= 0; --i) {
        if (columns.wants(i) || bms_is_member(i, used)) {
            used = bms_add_member(used, i);
            read_inputs(formulas[i]);
        }
    }

    reach = reach_of(formulas, used);

    ErrorContextCallback callback{error_context_stack, hint_at_formula, nullptr};
    if (names_formula(call.arguments.text(kNodeWhere), formulas)) {
        error_context_stack = &callback;
    }
    prepare(call, condition_of(call, kNodeWhere, "node_where"), nullptr);
    error_context_stack = callback.previous;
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
    pg::any_node(reinterpret_cast<Node*>(formula.expressions), [&](Node* node) {
        const List* entries = IsA(node, Query) ? castNode(Query, node)->rtable : NIL;
        for (int i = 0; i < list_length(entries); ++i) {
            const auto* entry = list_nth_node(RangeTblEntry, entries, i);
            if (entry->rtekind == RTE_RELATION) {
                lock_with(entry->relid);
            }
        }
        return false;
    });
}

}  // namespace hierarchy::formula
