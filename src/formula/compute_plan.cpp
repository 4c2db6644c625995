#include "formula/compute.h"

#include "pg/blame.h"
#include "sql/deparse.h"

extern "C" {
#include "rewrite/rewriteManip.h"
}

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
            const Role over =
                kind == Input::Kind::kAggregate ? formulas[i].aggregates[index].over : role;
            looks_up = looks_up || over == Role::kParent || kind == Input::Kind::kSiblingRank;
            looks_down = looks_down || over == Role::kChild || kind == Input::Kind::kSiblingRank ||
                         kind == Input::Kind::kChildCount;
        }
    }
    if (looks_up && looks_down) {
        return std::nullopt;
    }
    return looks_down ? core::Direction::kDescendants : core::Direction::kAncestors;
}

}  // namespace

ComputePlan::ComputePlan(const pg::Call& call) : FeedPlan(call, input::kTakesGraphs) {
    const Query* joined = facts_ == nullptr ? nullptr : scope_->analyze("");
    rows::Offers offers;
    read_fact_groups(call, joined, offers);
    const auto find_links = [&] { return links(call); };
    formulas = read_formulas(call, {node_, is_graph(), facts_, joined, groups_, find_links},
                             call.arguments.required_text("formulas"));
    for (const Formula& formula : formulas) {
        offers.add(formula.name, first_measure + formula.position, formula.type);
    }
    offers.add_source(node_, [](const sql::Column&) { return true; });
    columns = rows::ColumnList(call, offers, reads_);

    for (int i = formulas.count() - 1; i >= 0; --i) {
        if (lists(i) || bms_is_member(i, used)) {
            used = bms_add_member(used, i);
            read_inputs(call, formulas[i]);
        }
    }
    if (facts_ != nullptr) {
        join_blame_ = R"(argument "join_source", "join_on", "group_by" or "formulas")";
        plan_feeds(call, {.nodes = false, .facts = false}, held_facts_);
    }
    // The groups come from the facts of every node.
    reach = is_grouped() ? std::nullopt : reach_of(formulas, used);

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

// The groups are read over the facts alone, and then written again for the join, where a bare name
// could be the node's too.
void ComputePlan::read_fact_groups(const pg::Call& call, const Query* joined,
                                   rows::Offers& offers) {
    if (call.arguments.is_null("group_by")) {
        return;
    }
    if (facts_ == nullptr) {
        pg::refuse_argument("group_by needs join_source and join_on");
    }
    sql::Source& facts =
        open_source(call, "join_source", psprintf("(SELECT * FROM %s) AS fact", facts_->from()));
    facts.prefix_hint = "Here group_by sees only the joined source, which is called fact.";
    read_groups(call, facts, offers);
    for (sql::Column& group : groups_) {
        Expr* value =
            linitial_node(TargetEntry, facts.analyze(group.expression.sql)->targetList)->expr;
        ChangeVarNodes(as_node(value), 1, 2, 0);
        group.expression = scope_->expression(
            "group_by", sql::deparse(joined, lappend(NIL, value)).expressions[0]);
    }
}

int ComputePlan::place_of_column(const pg::Call& call, const Input& input) {
    switch (input.role) {
        case Role::kFact: {
            sql::Expression column = facts_->columns()[input.index].expression;
            column.sql = psprintf("fact.%s", column.sql);
            return held_facts_.add(column);
        }
        case Role::kLink:
            return read_link_column(links(call)->columns()[input.index].name);
        case Role::kGroup:
            return input.index;
        default:
            return reads_.add(node_.columns()[input.index].expression);
    }
}

void ComputePlan::read_inputs(const pg::Call& call, Formula& formula) {
    for (const Input& input : formula.inputs) {
        int& place = formula.places.add(-1);
        if (input.kind == Input::Kind::kFormula) {
            used = bms_add_member(used, input.index);
        } else if (input.kind == Input::Kind::kColumn) {
            place = place_of_column(call, input);
        } else if (input.kind == Input::Kind::kTotal) {
            place = measures.count();
            measures.add(formula.totals[input.index]);
        }
    }
    // Facts that have no column at all are held by their node's number.
    if (held_facts_.count() == 0 &&
        std::ranges::count(formula.aggregates, Role::kFact, &SplitAggregate::over) > 0) {
        held_facts_.add(measure::kNodeNumber);
    }
    if (const sql::Column* key = node_.find("node_id");
        key != nullptr && is_graph() && formula.uses_itself()) {
        node_id = reads_.add(key->expression);
        node_id_type = getBaseType(key->expression.type);
    }
    lock_tables_in(as_node(formula.expressions));
}

}  // namespace hierarchy::formula
