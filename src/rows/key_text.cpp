#include "rows/key_text.h"

#include "pg/params.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
}

namespace hierarchy::pg {
namespace {

bool is_control(char sign) {
    return static_cast<unsigned char>(sign) < ' ' || sign == '\x7f';
}

const char* quoted(std::string_view text) {
    const bool has_escapes = std::ranges::any_of(text, is_control);
    StringInfo result = makeStringInfo();
    appendStringInfoString(result, has_escapes ? "E'" : "'");
    for (const char sign : text) {
        if (sign == '\t' || sign == '\n' || sign == '\r') {
            appendStringInfoString(result, sign == '\t' ? "\\t" : sign == '\n' ? "\\n" : "\\r");
        } else if (is_control(sign)) {
            appendStringInfo(result, "\\x%02x", sign);
        } else {
            if (sign == '\'' || (sign == '\\' && has_escapes)) {
                appendStringInfoChar(result, sign);
            }
            appendStringInfoChar(result, sign);
        }
    }
    appendStringInfoChar(result, '\'');
    return result->data;
}

const char* show_part(NullableDatum part, Oid type) {
    constexpr int kLongest = 100;
    if (part.isnull) {
        return "NULL";
    }
    const char* text = as_text(part.value, type);
    const int length = static_cast<int>(std::strlen(text));
    const int kept = pg_mbcliplen(text, length, kLongest);
    text = pnstrdup(text, kept);
    return psprintf("%s%s", TypeCategory(type) == TYPCATEGORY_NUMERIC ? text : quoted(text),
                    kept < length ? "..." : "");
}

}  // namespace

const char* show_key(std::span<const NullableDatum> parts, std::span<const KeyType> types) {
    if (std::ranges::all_of(parts, &NullableDatum::isnull)) {
        return "NULL";
    }
    const char* list = join(static_cast<int>(parts.size()), ", ",
                            [&](int i) { return show_part(parts[i], types[i].type); });
    return parts.size() > 1 ? psprintf("(%s)", list) : list;
}

}  // namespace hierarchy::pg
