// A fragment such as "true) OR (1" would change the statement that it is pasted into. So each is
// parsed as the one clause of a bare SELECT, and passes only if the parse tree holds that clause
// and nothing else.
#include "sql/syntax.h"

#include "pg/blame.h"
#include "pg/call.h"
#include "sql/deparse.h"

extern "C" {
#include "parser/parser.h"
}

namespace hierarchy::sql {
namespace {

struct ClauseSyntax {
    const char* prefix;
    const char* kind;
};

constexpr std::array<ClauseSyntax, 5> kClauses{{
    {"SELECT ", "a list of expressions"},
    {"SELECT ", "one expression"},
    {"SELECT FROM ", "one query, table, view or function call"},
    {"SELECT WHERE ", "one condition"},
    {"SELECT ORDER BY ", "an ORDER BY list"},
}};

// Takes the clause out of the statement.
List* take_clause(SelectStmt& select, Clause clause) {
    switch (clause) {
        case Clause::kSelect:
        case Clause::kExpression:
            return std::exchange(select.targetList, NIL);
        case Clause::kFrom:
            return std::exchange(select.fromClause, NIL);
        case Clause::kOrderBy:
            return std::exchange(select.sortClause, NIL);
        case Clause::kWhere:
            break;
    }
    Node* condition = std::exchange(select.whereClause, nullptr);
    return condition == nullptr ? NIL : lappend(NIL, condition);
}

Tokens scan_argument(const char* argument, const char* text) {
    Tokens tokens;
    pg::blame_argument(argument, text, [&] { tokens = scan(text); });
    return tokens;
}

bool is_query(std::span<const Token> tokens) {
    const auto first = std::find_if(tokens.begin(), tokens.end(),
                                    [](const Token& token) { return !token.is('('); });
    if (first == tokens.end() || !first->is_any({"select", "with", "values", "table"})) {
        return false;
    }
    // A query in brackets with an alias after it is already something that can follow FROM, and so
    // is a join in brackets that begins with one.
    for (auto open = tokens.begin(); open != first; ++open) {
        const auto close = std::find_if(
            open + 1, tokens.end(), [&](const Token& token) { return token.depth == open->depth; });
        if (tokens.end() - close > 1 && !close[1].is(')')) {
            return close[1].is_any(
                {"union", "intersect", "except", "order", "limit", "offset", "fetch"});
        }
    }
    return true;
}

const char* unnest_rows(const pg::Params& params, const char* argument, const pg::Parameter& rows) {
    const int number = static_cast<int>(&rows - params.all().data()) + 1;
    const Oid element = get_base_element_type(rows.type);
    if (!OidIsValid(element) || !type_is_rowtype(element)) {
        pg::refuse_argument(
            psprintf("argument \"%s\" is $%d, which is of type %s and no array of rows", argument,
                     number, format_type_be(rows.type)),
            "Pass rows as params => ROW(ARRAY(SELECT t FROM t)).");
    }
    if (element != RECORDOID) {
        return psprintf("pg_catalog.unnest($%d) AS source", number);
    }
    TupleDesc shape = rows.row_shape;
    if (shape == nullptr) {
        pg::refuse_argument(
            psprintf("argument \"%s\" is an empty array whose columns are unknown", argument),
            "Write ARRAY(SELECT t FROM t) in the call itself, or cast the array to a "
            "named row type.");
    }
    return psprintf("pg_catalog.unnest($%d) AS source(%s)", number,
                    join(shape->natts, ", ", [&](int i) {
                        const auto* column = TupleDescAttr(shape, i);
                        return column_definition(NameStr(column->attname), column->atttypid,
                                                 column->atttypmod, column->attcollation);
                    }));
}

}  // namespace

RawStmt* parse_statement(const char* sql) {
    const List* statements = raw_parser(sql, RAW_PARSE_DEFAULT);
    if (list_length(statements) != 1) {
        ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR), errmsg("expected exactly one statement"));
    }
    return linitial_node(RawStmt, statements);
}

void refuse_syntax(const char* argument, const char* kind) {
    ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
            errmsg("argument \"%s\" must be %s and nothing else", argument, kind));
}

Fragment parse_fragment(const pg::Params& params, const char* argument, const char* text,
                        Clause clause) {
    const auto [prefix, kind] = kClauses.at(static_cast<std::size_t>(clause));
    const Tokens tokens = scan_argument(argument, text);
    // ALL and DISTINCT would be taken for a part of the prefix.
    if (tokens.empty() || tokens[0].is_any({"all", "distinct"}) ||
        std::any_of(tokens.begin(), tokens.end(), [](const Token& t) { return t.is(';'); })) {
        refuse_syntax(argument, kind);
    }
    const char* bare = write_in_literals(params, text_of(text, tokens));
    const char* sql = psprintf("%s%s", prefix, bare);
    Node* statement = nullptr;
    pg::blame_argument(argument, sql, [&] { statement = parse_statement(sql)->stmt; });

    // With that clause taken out, what is left must be a bare SELECT.
    const List* items = take_clause(*castNode(SelectStmt, statement), clause);
    if (items == NIL || !equal(statement, parse_statement("SELECT")->stmt) ||
        (clause == Clause::kFrom && list_length(items) != 1)) {
        refuse_syntax(argument, kind);
    }
    return {bare, items};
}

const char* row_fields(const pg::Params& params, const char* argument, const char* text) {
    const auto [bare, items] = parse_fragment(params, argument, text, Clause::kSelect);
    const auto* item = linitial_node(ResTarget, items);
    if (list_length(items) != 1 || item->name != nullptr || !IsA(item->val, RowExpr) ||
        castNode(RowExpr, item->val)->args == NIL) {
        return nullptr;
    }
    for (const char* inner = bare;;) {
        const Tokens tokens = scan(inner);
        const bool has_keyword = !tokens[0].is('(');
        inner = text_of(inner, {tokens.begin() + (has_keyword ? 2 : 1), tokens.end() - 1});
        if (has_keyword || split_at_commas(scan(inner)).size() > 1) {
            return inner;
        }
    }
}

const pg::Parameter* lone_parameter(const pg::Params& params, const char* text) {
    const Tokens tokens = scan_argument("source", text);
    const bool is_lone =
        !tokens.empty() && tokens[0].kind == Token::Kind::kParameter &&
        std::all_of(tokens.begin() + 1, tokens.end(), [](const Token& t) { return t.is(';'); });
    if (!is_lone) {
        return nullptr;
    }
    if (tokens[0].number < 1 || tokens[0].number > params.count()) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
                errmsg("there is no parameter $%d for the source", tokens[0].number),
                errhint("Pass rows as params => ROW(ARRAY(SELECT t FROM t))."));
    }
    return &params.all()[tokens[0].number - 1];
}

const char* from_item(const pg::Params& params, const char* argument, const char* text) {
    Tokens tokens = scan_argument(argument, text);
    if (const pg::Parameter* rows = lone_parameter(params, text)) {
        return unnest_rows(params, argument, *rows);
    }
    while (!tokens.empty() && tokens.back().is(';')) {
        tokens.pop();
    }
    const char* item = text_of(text, tokens);
    if (tokens.size() > 2 && tokens[0].is_any({"insert", "update", "delete", "merge"}) &&
        !tokens[1].is('.') && !tokens[1].is('(')) {
        refuse_syntax(argument, "a query that only reads");
    }
    // A typed function names its source by a regclass, which shows as a number once that is gone.
    if (*item != '\0' && item[std::strspn(item, "0123456789")] == '\0') {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("argument \"%s\" is the number %s, which names no relation", argument, item),
                errhint("If a hierarchy was replaced meanwhile, run the statement again."));
    }
    if (is_query(tokens)) {
        // Parsed by itself first, so that it cannot close the bracket put around it.
        pg::blame_argument(argument, item, [&] { parse_statement(item); });
        item = psprintf("(%s) AS source", item);
    }
    return parse_fragment(params, argument, item, Clause::kFrom).text;
}

}  // namespace hierarchy::sql
