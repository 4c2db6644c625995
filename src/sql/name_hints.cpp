#include "sql/name_hints.h"

extern "C" {
#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "utils/varlena.h"
}

namespace hierarchy::sql {
namespace {

struct Text {
    const char* sql;
    Tokens tokens;
};

bool is_path_restricted() {
    List* schemas = NIL;
    SplitIdentifierString(pstrdup(namespace_search_path), ',', &schemas);
    for (const std::string_view name : items_of<const char>(schemas)) {
        if (!name.empty() && name != "pg_catalog" && name != "pg_temp") {
            return false;
        }
    }
    return true;
}

// The tokens from the one that the current error points at, or none if it points nowhere.
std::span<const Token> tokens_at_error(const Text& text) {
    const int position = geterrposition();
    if (position <= 0) {
        return {};
    }
    const int offset =
        pg_mbcharcliplen(text.sql, static_cast<int>(std::strlen(text.sql)), position - 1);
    return {std::ranges::find_if(text.tokens, [&](const Token& t) { return t.begin >= offset; }),
            text.tokens.end()};
}

// Null where a schema is there already, or would not help.
const char* advice_on(std::span<const Token> at, int code) {
    constexpr const char* kForOperator =
        "If the operator is in another schema, write it as OPERATOR(schema.=). Otherwise check the "
        "types of its arguments.";
    if (at.empty()) {
        return code == ERRCODE_UNDEFINED_FUNCTION ? kForOperator : nullptr;  // as for JOIN USING
    }
    at = at.subspan(at[0].is_any({"collate"}) ? 1 : 0);
    const bool is_string = at[0].kind == Token::Kind::kString;
    if (is_string ? std::strchr(at[0].text, '.') != nullptr : at.size() > 1 && at[1].is('.')) {
        return nullptr;
    }
    if (code != ERRCODE_UNDEFINED_FUNCTION || is_string) {
        return "Qualify the name with its schema, as in public.name.";
    }
    if (at[0].is_any({"operator"})) {
        return at.size() > 3 && at[3].is('.') ? nullptr : kForOperator;
    }
    if (at[0].kind == Token::Kind::kSign || at[0].kind == Token::Kind::kOther ||
        at[0].is_any({"between", "ilike", "in", "is", "like", "not", "nullif", "when"})) {
        return kForOperator;
    }
    return at.size() > 1 && at[1].is('(')
               ? "If the function is in another schema, qualify its name, as in public.name(). "
                 "Otherwise check the types of its arguments."
               : nullptr;
}

void add_advice(const Text& text) {
    const int code = geterrcode();
    if (code != ERRCODE_UNDEFINED_TABLE && code != ERRCODE_UNDEFINED_FUNCTION &&
        code != ERRCODE_UNDEFINED_OBJECT) {
        return;
    }
    if (const char* advice = advice_on(tokens_at_error(text), code)) {
        errdetail(
            "The search path holds only the system's schemas, as it does during a restore and, "
            "from PostgreSQL 17 on, in a materialized view.");
        errhint("%s", advice);
    }
}

void add_prefix_hint(const Text& text, const char* hint) {
    const int code = geterrcode();
    if (hint == nullptr || (code != ERRCODE_AMBIGUOUS_COLUMN && code != ERRCODE_UNDEFINED_TABLE)) {
        return;
    }
    const auto at = tokens_at_error(text);
    if (code == ERRCODE_AMBIGUOUS_COLUMN || (at.size() > 1 && at[1].is('.'))) {
        errhint("%s", hint);
    }
}

void add_quoting_hint(std::span<const Column> columns, const char* argument, const char* text) {
    if (ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION) {
        return;
    }
    StringInfo mended = makeStringInfo();
    bool is_mended = false;
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t start = std::min(rest.find_first_not_of(", "), rest.size());
        appendBinaryStringInfo(mended, rest.data(), static_cast<int>(start));
        rest.remove_prefix(start);
        const std::string_view item = rest.substr(0, rest.find(','));
        rest.remove_prefix(item.size());
        const auto column = std::ranges::find(columns, item, &Column::name);
        const std::string_view sql = column == columns.end() ? item : column->expression.sql;
        appendBinaryStringInfo(mended, sql.data(), static_cast<int>(sql.size()));
        is_mended = is_mended || sql != item;
    }
    if (is_mended) {
        errhint("The argument is SQL, so this column's name needs double quotes: %s => %s.",
                argument, quote_string(mended->data));
    }
}

}  // namespace

void with_path_hint(const char* sql, FunctionRef<void()> body) {
    if (!is_path_restricted()) {
        return body();
    }
    const Text text{sql, scan(sql)};
    with_error_context([&] { add_advice(text); }, body);
}

void with_prefix_hint(const char* sql, const char* hint, FunctionRef<void()> body) {
    const Text text{sql, hint != nullptr ? scan(sql) : Tokens()};
    with_error_context([&] { add_prefix_hint(text, hint); }, body);
}

void with_quoting_hint(std::span<const Column> columns, const char* argument, const char* text,
                       FunctionRef<void()> body) {
    with_error_context([&] { add_quoting_hint(columns, argument, text); }, body);
}

}  // namespace hierarchy::sql
