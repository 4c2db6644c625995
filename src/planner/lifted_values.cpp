// hierarchy_query() writes the values that it is given into its text, which must mean the same
// wherever it is stored or sent. But a call's plan is kept under the text of its source, so each
// new value would have everything planned again. Before a call begins, those values are therefore
// taken out of the text again and put after the call's own parameters. A typed literal and a
// parameter of that type are the same to the parser, so this holds whoever has written the text.
#include "planner/preparation.h"

#include "pg/blame.h"
#include "sql/sql_text.h"

extern "C" {
#include "parser/parse_type.h"
}

namespace hierarchy::planner {
namespace {

using sql::Token;
using Tokens = std::span<const Token>;

constexpr std::string_view kHead = "SELECT * FROM ";

sql::Tokens scan_argument(const pg::Argument& argument, const char* text) {
    sql::Tokens tokens;
    pg::blame_argument(argument.name.data(), text, [&] { tokens = sql::scan(text); });
    return tokens;
}

bool takes_values(std::string_view name) {
    return std::ranges::any_of(pg::signature::kGenerator, [&](const pg::Argument& argument) {
        return argument.name == name && !argument.shapes_plan();
    });
}

// A quick test, which spares most sources the scanner.
bool may_hold_values(std::string_view text) {
    constexpr std::string_view kArrow = " => ";
    if (!text.starts_with(kHead)) {
        return false;
    }
    for (auto at = text.find(kArrow); at != std::string_view::npos;
         at = text.find(kArrow, at + 1)) {
        const auto name = text.rfind(' ', at - 1) + 1;
        if (takes_values(text.substr(name, at - name))) {
            return true;
        }
    }
    return false;
}

// A reference to a parameter that the caller has not given must stay an error.
bool names_missing_parameter(const pg::Call& call) {
    return std::ranges::any_of(call.arguments.signature(), [&](const pg::Argument& argument) {
        const char* text = argument.is_sql() ? call.arguments.text(argument) : nullptr;
        return text != nullptr && std::strchr(text, '$') != nullptr &&
               std::ranges::any_of(scan_argument(argument, text), [&](const Token& token) {
                   return token.kind == Token::Kind::kParameter &&
                          token.number > call.params.count();
               });
    });
}

// The items in the brackets that the first token opens.
Array<Tokens> items_in(Tokens tokens) {
    Array<Tokens> items;
    const int depth = tokens[0].depth;
    std::size_t first = 1;
    for (std::size_t i = 1; i < tokens.size(); ++i) {
        const bool is_end = tokens[i].depth == depth;
        if (is_end || (tokens[i].depth == depth + 1 && tokens[i].is(','))) {
            items.add(tokens.subspan(first, i - first));
            first = i + 1;
        }
        if (is_end) {
            return items;
        }
    }
    return {};
}

bool reads(const char* text, const Token& token, std::string_view spelling) {
    return std::string_view(text + token.begin, token.end - token.begin) == spelling;
}

// What stands for a value in the call that the text begins with: `depth => value`, say, or
// `params => ROW(value, ...)`.
Array<Tokens> values_in(const char* text, Tokens tokens) {
    Array<Tokens> values;
    const auto open =
        std::ranges::find_if(tokens, [](const Token& token) { return token.is('('); });
    if (open == tokens.end() || !std::string_view(open[-1].text).starts_with("hierarchy")) {
        return values;
    }
    for (const Tokens argument : items_in({open, tokens.end()})) {
        if (argument.size() < 4 || !takes_values(argument[0].text) ||
            !reads(text, argument[1], "=>")) {
            continue;
        }
        if (argument[2].is_any({"row"}) && argument[3].is('(')) {
            for (const Tokens field : items_in(argument.subspan(3))) {
                values.add(field);
            }
        } else {
            values.add(argument.subspan(2));
        }
    }
    return values;
}

// Whether the tokens are a type's name as the server prints it, and no more.
bool is_type_name(Tokens tokens) {
    constexpr std::array<std::string_view, 6> kLaterWords{"varying", "precision", "with",
                                                          "without", "time",      "zone"};
    const auto is_word = [](const Token& token) {
        return token.kind == Token::Kind::kName || token.kind == Token::Kind::kKeyword;
    };
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        const bool fits =
            i == 0 || tokens[i - 1].is('.')
                ? is_word(token)
                : token.is('.') || token.is('[') || token.is(']') ||
                      (token.kind == Token::Kind::kKeyword &&
                       std::ranges::count(kLaterWords, std::string_view(token.text)) > 0);
        if (!fits) {
            return false;
        }
    }
    return true;
}

// The value of 'text'::type or NULL::type.
std::optional<pg::Parameter> value_of(const char* text, Tokens literal) {
    if (literal.size() < 3 || !reads(text, literal[1], "::") || !is_type_name(literal.subspan(2))) {
        return std::nullopt;
    }
    const bool is_null = literal[0].is_any({"null"});
    if (!is_null && literal[0].kind != Token::Kind::kString) {
        return std::nullopt;
    }
    Oid type = InvalidOid;
    int32 typmod = -1;
    parseTypeString(sql::text_of(text, literal.subspan(2)), &type, &typmod, {});
    // A cast to a domain does more than its input function: it cuts a text that is too long.
    if (typmod >= 0 || get_typtype(type) == TYPTYPE_PSEUDO ||
        (getBaseTypeAndTypmod(type, &typmod) != type && typmod >= 0)) {
        return std::nullopt;
    }
    Oid input = InvalidOid;
    Oid input_parameter = InvalidOid;
    getTypeInputInfo(type, &input, &input_parameter);
    char* written = is_null ? nullptr : pstrdup(literal[0].text);
    return pg::Parameter{type, OidInputFunctionCall(input, written, input_parameter, -1), is_null};
}

void lift_from(pg::Call& call, const pg::Argument& argument, const char* text) {
    StringInfo result = makeStringInfo();
    int copied = 0;
    pg::blame_argument(argument.name.data(), nullptr, [&] {
        for (const Tokens literal : values_in(text, scan_argument(argument, text))) {
            if (const std::optional<pg::Parameter> value = value_of(text, literal)) {
                call.params = call.params.followed_by(*value);
                appendBinaryStringInfo(result, text + copied, literal.front().begin - copied);
                appendStringInfo(result, "$%d", call.params.count());
                copied = literal.back().end;
            }
        }
    });
    appendStringInfoString(result, text + copied);
    call.arguments = call.arguments.with_text(argument, result->data);
}

// The functions that take keys are left out, as some of them write their source into a text.
void lift_values(pg::Call& call) {
    if (!call.arguments.has("params") || call.arguments.has("node_id")) {
        return;
    }
    bool is_checked = false;
    for (const pg::Argument& argument : call.arguments.signature()) {
        const char* text =
            argument.kind == pg::Argument::Kind::kSource && call.arguments.type(argument) == TEXTOID
                ? call.arguments.text(argument)
                : nullptr;
        if (text == nullptr || !may_hold_values(text)) {
            continue;
        }
        if (!std::exchange(is_checked, true) && names_missing_parameter(call)) {
            return;
        }
        lift_from(call, argument, text);
    }
}

}  // namespace

void install_value_lifting() {
    pg::rewrite_call = lift_values;
}

}  // namespace hierarchy::planner
