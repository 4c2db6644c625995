// Reading SQL text with the server's scanner, and writing names, types and literals into it.
#pragma once

#include "pg/array.h"

namespace hierarchy::sql {

struct Token {
    enum class Kind : std::uint8_t { kName, kKeyword, kString, kParameter, kSign, kOther };

    Kind kind;
    int begin;
    int end;
    int depth;         // brackets around it; a bracket is not inside itself
    const char* text;  // of a name, keyword or string
    int number;        // of a parameter; the character of a sign

    [[nodiscard]] bool is(char sign) const { return kind == Kind::kSign && number == sign; }
    [[nodiscard]] bool is_any(std::initializer_list<const char*> keywords) const;
};

using Tokens = Array<Token>;

Tokens scan(const char* text);

// The text from the first token to the last.
const char* text_of(const char* text, std::span<const Token> tokens);

// The runs of tokens between the commas that are in no bracket.
Array<std::span<const Token>> split_at_commas(std::span<const Token> tokens);

// The text with each token swapped for what `replacement` returns, unless that is null.
template <typename Replacement>
const char* replace_tokens(const char* text, Replacement replacement) {
    StringInfo result = makeStringInfo();
    int copied = 0;
    for (const Token& token : scan(text)) {
        if (const char* other = replacement(token)) {
            appendBinaryStringInfo(result, text + copied, token.begin - copied);
            appendStringInfoString(result, other);
            copied = token.end;
        }
    }
    appendStringInfoString(result, text + copied);
    return result->data;
}

// What `item` returns for each of 0 to count - 1, with `separator` between.
template <typename Item>
const char* join(int count, const char* separator, Item item) {
    StringInfo result = makeStringInfo();
    for (int i = 0; i < count; ++i) {
        appendStringInfoString(result, i == 0 ? "" : separator);
        appendStringInfoString(result, item(i));
    }
    return result->data;
}

// The same for each element of a range.
template <typename Range, typename Item = std::identity>
const char* join_all(const Range& range, const char* separator, Item item = {}) {
    auto next = range.begin();
    return join(static_cast<int>(range.size()), separator, [&](int) { return item(*next++); });
}

// A string literal that means the same under any settings. Quotes are not doubled, so the length
// does not double with each level of nesting.
const char* quote_string(const char* value);

// Such a literal, cast to the type of that name in pg_catalog.
const char* typed_string(const char* value, const char* type);

// "$1, $2" and so on.
const char* placeholders(int count);

// A type's name that does not depend on the search path.
const char* type_name(Oid type, int32 typmod = -1);

const char* operator_name(Oid operator_id);

// An entry of a column definition list.
const char* column_definition(const char* name, Oid type, int32 typmod, Oid collation);

// "name" with the schema of the function `neighbour`: the extension may be installed anywhere.
const char* name_beside(Oid neighbour, const char* name);

}  // namespace hierarchy::sql
