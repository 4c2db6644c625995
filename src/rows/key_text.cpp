#include "rows/key_text.h"

#include "pg/params.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
}

namespace hierarchy::pg {
namespace {

// Spaces other than the plain one, and signs that have no width.
bool is_invisible(pg_wchar sign) {
    return (sign >= 0x80 && sign <= 0xa0) || sign == 0xad || (sign >= 0x2000 && sign <= 0x200f) ||
           (sign >= 0x2028 && sign <= 0x202f) || (sign >= 0x205f && sign <= 0x206f) ||
           sign == 0x3000 || sign == 0xfeff;
}

// For the character that `text` starts with; null if it shows as it is.
const char* escape_of(const char* text) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(text);
    if (*text == '\t' || *text == '\n' || *text == '\r') {
        return *text == '\t' ? "\\t" : *text == '\n' ? "\\n" : "\\r";
    }
    if (*bytes < ' ' || *bytes == 0x7f) {
        return psprintf("\\x%02x", *bytes);
    }
    return GetDatabaseEncoding() == PG_UTF8 && is_invisible(utf8_to_unicode(bytes))
               ? psprintf("\\u%04x", utf8_to_unicode(bytes))
               : nullptr;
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
    return psprintf("%s%s", TypeCategory(type) == TYPCATEGORY_NUMERIC ? text : show_text(text),
                    kept < length ? "..." : "");
}

}  // namespace

const char* show_text(std::string_view text) {
    StringInfo escaped = makeStringInfo();
    StringInfo plain = makeStringInfo();
    bool has_escapes = false;
    while (!text.empty()) {
        const int length = pg_encoding_mblen(GetDatabaseEncoding(), text.data());
        if (const char* escape = escape_of(text.data())) {
            appendStringInfoString(escaped, escape);
            has_escapes = true;
        } else {
            appendStringInfoString(plain, text[0] == '\'' ? "'" : "");
            appendBinaryStringInfo(plain, text.data(), length);
            appendStringInfoString(escaped, text[0] == '\'' ? "'" : text[0] == '\\' ? "\\" : "");
            appendBinaryStringInfo(escaped, text.data(), length);
        }
        text.remove_prefix(std::min<std::size_t>(length, text.size()));
    }
    return has_escapes ? psprintf("E'%s'", escaped->data) : psprintf("'%s'", plain->data);
}

const char* show_key(std::span<const NullableDatum> parts, std::span<const KeyType> types) {
    if (std::ranges::all_of(parts, &NullableDatum::isnull)) {
        return "NULL";
    }
    const char* list = join(static_cast<int>(parts.size()), ", ",
                            [&](int i) { return show_part(parts[i], types[i].type); });
    return parts.size() > 1 ? psprintf("(%s)", list) : list;
}

}  // namespace hierarchy::pg
