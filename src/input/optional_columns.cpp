// The columns are written into the column list of the generator's call, in the source's text.
//
// Released calls may use these names for something else: for a measure, or for a column of the
// joined facts. They keep their meaning, since a column is added only where its name would be
// unknown without it.
#include "input/optional_columns.h"

#include "generator/generator_plan.h"
#include "generator/query_text.h"
#include "input/inner_call.h"
#include "pg/blame.h"
#include "sql/columns.h"
#include "sql/syntax.h"

namespace hierarchy::input {
namespace {

constexpr const char* kPathName = "hierarchy_path";
constexpr std::array kOptionalNames{kPathName, "hierarchy_sibling_rank", "hierarchy_child_count"};

// Most fragments are ruled out without a scan, whose errors are best left to their own checks.
bool mentions(const pg::Call& call, pg::Name argument, std::string_view name) {
    const char* text = call.arguments.text(argument);
    const std::string_view whole = text != nullptr ? text : "";
    const auto is_same = [](char written, char lower) {
        return static_cast<char>(pg_ascii_tolower(written)) == lower;
    };
    if (std::search(whole.begin(), whole.end(), name.begin(), name.end(), is_same) == whole.end()) {
        return false;
    }
    sql::Tokens tokens;
    pg::blame_argument(argument.text(), text, [&] { tokens = sql::scan(text); });
    return std::ranges::any_of(tokens, [&](const sql::Token& token) {
        return token.kind == sql::Token::Kind::kName && token.text == name;
    });
}

// A formula has its own rule for the two counts.
bool is_asked_for(const pg::Call& call, const char* name) {
    for (int i = 0; call.result != nullptr && i < call.result->natts; ++i) {
        if (same_text(NameStr(TupleDescAttr(call.result, i)->attname), name)) {
            return true;
        }
    }
    return std::ranges::any_of(call.arguments.signature(), [&](const pg::Argument& argument) {
        return argument.kind == pg::Argument::Kind::kFragment &&
               (argument.name != "formulas" || same_text(name, kPathName)) &&
               mentions(call, argument, name);
    });
}

bool has_other_meaning(const pg::Call& call, const char* name) {
    for (const pg::Name list : {pg::Name("measures"), pg::Name("formulas"), pg::Name("group_by")}) {
        if (!mentions(call, list, name)) {
            continue;
        }
        const sql::Fragment parsed = sql::parse_fragment(
            call.params, list.text(), call.arguments.text(list), sql::Clause::kSelect);
        for (const auto* item : items_of<ResTarget>(parsed.items)) {
            if (item->name != nullptr && same_text(item->name, name)) {
                return true;
            }
        }
    }
    const char* facts = call.arguments.text("join_source");
    return facts != nullptr && sql::Source(call.params, "join_source", facts).find(name) != nullptr;
}

// The column list of the call of hierarchy() that a FROM item is, or that it selects * from.
const List* column_list_of(Node* item) {
    while (IsA(item, RangeSubselect)) {
        const auto* query = castNode(SelectStmt, castNode(RangeSubselect, item)->subquery);
        if (list_length(query->fromClause) != 1 || list_length(query->targetList) != 1) {
            return NIL;
        }
        Node* target = linitial_node(ResTarget, query->targetList)->val;
        if (!IsA(target, ColumnRef) || !IsA(llast(castNode(ColumnRef, target)->fields), A_Star)) {
            return NIL;
        }
        item = as_node(linitial(query->fromClause));
    }
    if (!IsA(item, RangeFunction)) {
        return NIL;
    }
    const auto* function = castNode(RangeFunction, item);
    const List* call_and_list = linitial_node(List, function->functions);
    Node* called = as_node(linitial(call_and_list));
    if (!IsA(called, FuncCall) ||
        !same_text(strVal(llast(castNode(FuncCall, called)->funcname)), "hierarchy")) {
        return NIL;
    }
    return function->coldeflist != NIL ? function->coldeflist
                                       : static_cast<const List*>(lsecond(call_and_list));
}

// `from` with more columns at the end of that list, or null if it has none.
const char* with_longer_list(const char* from, const char* columns) {
    constexpr std::string_view kHead = "SELECT FROM ";
    const char* sql = psprintf("%s%s", kHead.data(), from);
    const auto* query = castNode(SelectStmt, sql::parse_statement(sql)->stmt);
    const List* list = column_list_of(as_node(linitial(query->fromClause)));
    if (list == NIL) {
        return nullptr;
    }
    const sql::Tokens tokens = sql::scan(sql);
    const sql::Token* last =
        std::ranges::find(tokens, llast_node(ColumnDef, list)->location, &sql::Token::begin);
    const sql::Token* close = std::find_if(
        last, tokens.end(), [&](const sql::Token& token) { return token.depth < last->depth; });
    return psprintf("%.*s, %s%s", close->begin, sql, columns, sql + close->begin) + kHead.size();
}

// Null unless the source is a call of the generator.
const rows::Offers* generator_offers(const pg::Call& call, const sql::Source& source) {
    sql::SelectList rank;
    rank.add(source.find(sql::kRankName)->expression);
    const std::optional<InnerCall> inner = InnerCall::find(source, rank, pg::signature::kGenerator);
    if (!inner.has_value()) {
        return nullptr;
    }
    const auto& plan = make<generator::GeneratorPlan>(inner->begin(call, call.memory));
    return &make<rows::Offers>(plan.definition.offers());
}

}  // namespace

sql::Source& with_optional_columns(sql::CallPlan& plan, const pg::Call& call, sql::Source& source,
                                   const rows::Offers* offers) {
    Array<rows::Offer> added;
    for (const char* name : kOptionalNames) {
        if (source.find(name) != nullptr || !is_asked_for(call, name) ||
            has_other_meaning(call, name)) {
            continue;
        }
        offers = offers != nullptr ? offers : generator_offers(call, source);
        if (const rows::Offer* offer = offers != nullptr ? offers->find(name) : nullptr) {
            added.add(*offer);
        }
    }
    const char* from = added.empty()
                           ? nullptr
                           : with_longer_list(source.from(), generator::column_definitions(added));
    if (from == nullptr) {
        return source;
    }
    sql::Source& longer = plan.open_source(call, "source", from);
    longer.hidden_count = added.count();
    return longer;
}

}  // namespace hierarchy::input
