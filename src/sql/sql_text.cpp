#include "sql/sql_text.h"

extern "C" {
#include "catalog/pg_operator.h"
#include "common/keywords.h"
#include "parser/scanner.h"
#include "utils/ruleutils.h"
#include "utils/syscache.h"
}

namespace hierarchy::sql {
namespace {

// The codes that scanner.h fixes for the tokens that are no keywords; gram.h is not installed.
constexpr int kIdentifierCode = 258;
constexpr int kStringCode = 261;
constexpr int kParameterCode = 267;
constexpr int kFirstKeywordCode = 275;

Token classify(int code, const core_YYSTYPE& value) {
    Token token{Token::Kind::kOther, 0, 0, 0, "", 0};
    if (code == kIdentifierCode || code == kStringCode) {
        token.kind = code == kStringCode ? Token::Kind::kString : Token::Kind::kName;
        token.text = value.str;
    } else if (code == kParameterCode) {
        token.kind = Token::Kind::kParameter;
        token.number = value.ival;
    } else if (code >= kFirstKeywordCode) {
        token.kind = Token::Kind::kKeyword;
        token.text = value.keyword;
    } else if (code < kIdentifierCode) {
        token.kind = Token::Kind::kSign;
        token.number = code;
    }
    return token;
}

}  // namespace

bool Token::is_any(std::initializer_list<const char*> keywords) const {
    return kind == Kind::kKeyword &&
           std::any_of(keywords.begin(), keywords.end(),
                       [&](const char* keyword) { return same_text(keyword, text); });
}

Tokens scan(const char* text) {
    core_yy_extra_type extra;
    core_yyscan_t scanner = scanner_init(text, &extra, &ScanKeywords, ScanKeywordTokens);
    extra.escape_string_warning = false;  // the parser will give it
    Tokens tokens;
    core_YYSTYPE value;
    int location = 0;
    int depth = 0;
    while (const int code = core_yylex(&value, &location, scanner)) {
        CHECK_FOR_INTERRUPTS();
        Token token = classify(code, value);
        token.begin = location;
        // The scanner ends the current token with a zero byte in its copy of the text.
        token.end = location + static_cast<int>(std::strlen(extra.scanbuf + location));
        depth -= token.is(')') || token.is(']') ? 1 : 0;
        token.depth = depth;
        depth += token.is('(') || token.is('[') ? 1 : 0;
        tokens.add(token);
    }
    scanner_finish(scanner);
    return tokens;
}

const char* text_of(const char* text, std::span<const Token> tokens) {
    return tokens.empty()
               ? ""
               : pnstrdup(text + tokens.front().begin, tokens.back().end - tokens.front().begin);
}

Array<std::span<const Token>> split_at_commas(std::span<const Token> tokens) {
    Array<std::span<const Token>> items;
    std::size_t first = 0;
    for (std::size_t i = 0; i <= tokens.size(); ++i) {
        if (i == tokens.size() || (tokens[i].depth == 0 && tokens[i].is(','))) {
            items.add(tokens.subspan(first, i - first));
            first = i + 1;
        }
    }
    return items;
}

const char* quote_string(const char* value) {
    if (std::strpbrk(value, "'\\") == nullptr) {
        return psprintf("'%s'", value);
    }
    // The tag is the first of $q$, $q1$, $q2$ and so on that the value does not hold, not even with
    // the first sign of the closing tag.
    const std::string_view text = value;
    Bitmapset* taken = nullptr;
    for (std::size_t at = text.find("$q"); at != std::string_view::npos; at = text.find("$q", at)) {
        CHECK_FOR_INTERRUPTS();
        std::size_t number = 0;
        for (at += 2; value[at] >= '0' && value[at] <= '9' && number < text.size(); ++at) {
            number = 10 * number + (value[at] - '0');
        }
        if (number < text.size() && (value[at] == '$' || value[at] == '\0')) {
            taken = bms_add_member(taken, static_cast<int>(number));
        }
    }
    int number = 0;
    while (bms_is_member(number, taken)) {
        ++number;
    }
    const char* tag = number == 0 ? "$q$" : psprintf("$q%d$", number);
    return psprintf("%s%s%s", tag, value, tag);
}

const char* typed_string(const char* value, const char* type) {
    return psprintf("%s::pg_catalog.%s", quote_string(value), type);
}

const char* placeholders(int count) {
    return join(count, ", ", [](int i) { return psprintf("$%d", i + 1); });
}

const char* type_name(Oid type, int32 typmod) {
    const bool is_built_in = type < FirstGenbkiObjectId;
    const char* plain = format_type_extended(type, typmod, FORMAT_TYPE_TYPEMOD_GIVEN);
    // Built-in types are left as people know them, unless something hides them.
    return is_built_in ? plain
                       : format_type_extended(
                             type, typmod, FORMAT_TYPE_TYPEMOD_GIVEN | FORMAT_TYPE_FORCE_QUALIFY);
}

const char* operator_name(Oid operator_id) {
    HeapTuple tuple = SearchSysCache1(OPEROID, ObjectIdGetDatum(operator_id));
    if (!HeapTupleIsValid(tuple)) {
        elog(ERROR, "cache lookup failed for operator %u", operator_id);
    }
    const auto* form = reinterpret_cast<Form_pg_operator>(GETSTRUCT(tuple));
    const char* name =
        psprintf("OPERATOR(%s.%s)", quote_identifier(get_namespace_name(form->oprnamespace)),
                 NameStr(form->oprname));
    ReleaseSysCache(tuple);
    return name;
}

const char* column_definition(const char* name, Oid type, int32 typmod, Oid collation) {
    const bool is_usual = !OidIsValid(collation) || collation == get_typcollation(type);
    return psprintf("%s %s%s%s", quote_identifier(name), type_name(type, typmod),
                    is_usual ? "" : " COLLATE ",
                    is_usual ? "" : generate_collation_name(collation));
}

const char* name_beside(Oid neighbour, const char* name) {
    return quote_qualified_identifier(get_namespace_name(get_func_namespace(neighbour)), name);
}

}  // namespace hierarchy::sql
