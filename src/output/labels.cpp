#include "output/picture.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace hierarchy::output {
namespace {

// Graphviz reads no string of more than 16 kB, but joins pieces. Escapes may make one 5 times
// longer.
constexpr std::size_t kDotPiece = 3000;

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_alphanumeric(char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_control(char c) {
    return !IS_HIGHBIT_SET(c) && (c < ' ' || c == '\x7f');
}

const char* control_name(char c) {
    return c == '\n' ? "n" : c == '\r' ? "r" : c == '\t' ? "t" : psprintf("x%02X", c);
}

// A character in a label. The functions below return what must stand for it so that it shows as
// itself, or null if it does.
struct Place {
    std::string_view before;
    std::string_view character;
    std::string_view after;
};

const char* escape_text(const Place& place) {
    const char c = place.character.front();
    return is_control(c) ? psprintf("\\%s", control_name(c)) : nullptr;
}

const char* escape_dot(const Place& place) {
    switch (const char c = place.character.front()) {
        case '\n':
            return "\\n";
        case '"':
            return "\\\"";
        case '\\':
            return "\\\\";
        case '&':
            return "&amp;";
        default:
            return is_control(c) ? psprintf("\\\\%s", control_name(c)) : nullptr;
    }
}

// Mermaid reads a label as Markdown and as HTML, in which nearly every sign can mean something. So
// a sign is plain only where it is known to mean nothing. To Markdown the label is a single line.
bool is_plain_in_mermaid(const Place& place) {
    constexpr std::string_view kRest = "irection";
    const std::string_view before = place.before;
    const std::string_view after = place.after;
    switch (const char c = place.character.front()) {
        case ',':
        case '\'':
        case '/':
        case '?':
        case '!':
        case '[':
        case ']':
            return true;
        case '-':  // a list, a rule or an underline
        case '+':
        case '=':
            return !before.empty();
        case '(':  // a link
            return !before.ends_with(']');
        case '.':  // a numbered list, or a web address
        case ')':
            return !before.ends_with("www") &&
                   (before.empty() || !std::all_of(before.rbegin(), before.rend(), is_digit) ||
                    !(after.empty() || after.starts_with(' ')));
        case '_':  // emphasis
            return !before.empty() && is_alphanumeric(before.back()) && !after.empty() &&
                   is_alphanumeric(after.front());
        case 'd':  // "direction TB" anywhere makes a statement of the whole line
            return !after.starts_with(kRest) || after.size() == kRest.size() ||
                   (after[kRest.size()] != ' ' && !IS_HIGHBIT_SET(after[kRest.size()]));
        default:
            return is_alphanumeric(c);
    }
}

const char* escape_mermaid(const Place& place) {
    const char c = place.character.front();
    if (c == '\n') {
        return "<br>";
    }
    if (is_control(c)) {
        return psprintf("#92;%s", control_name(c));
    }
    if (c == ' ') {
        // HTML drops the spaces at the ends of a line, and all but one in a row.
        const bool is_kept = !place.before.empty() && !place.before.ends_with(' ') &&
                             !place.before.ends_with('\n') && !place.after.empty() &&
                             !place.after.starts_with('\n');
        return is_kept ? nullptr : "#160;";
    }
    if (IS_HIGHBIT_SET(c)) {
        // Mermaid takes these pairs for its own marks, even as entities. A word joiner parts them.
        const bool is_mark = GetDatabaseEncoding() == PG_UTF8 &&
                             ((place.character == "ﬂ" && place.after.starts_with("°")) ||
                              (place.character == "¶" && place.after.starts_with("ß")));
        return is_mark ? psprintf("%.*s#8288;", static_cast<int>(place.character.size()),
                                  place.character.data())
                       : nullptr;
    }
    return is_plain_in_mermaid(place) ? nullptr : psprintf("#%d;", c);
}

}  // namespace

const char* escape_label(std::string_view label, Format format) {
    const auto escape = format == Format::kText  ? escape_text
                        : format == Format::kDot ? escape_dot
                                                 : escape_mermaid;
    StringInfo result = makeStringInfo();
    for (std::size_t at = 0, piece = 0; at < label.size();) {
        CHECK_FOR_INTERRUPTS();
        if (format == Format::kDot && at - piece >= kDotPiece) {
            appendStringInfoString(result, "\" + \"");
            piece = at;
        }
        const std::string_view character =
            label.substr(at, pg_encoding_mblen(GetDatabaseEncoding(), &label[at]));
        const std::string_view before = label.substr(0, at);
        at += character.size();
        if (const char* escaped = escape({before, character, label.substr(at)})) {
            appendStringInfoString(result, escaped);
        } else {
            appendBinaryStringInfo(result, character.data(), static_cast<int>(character.size()));
        }
    }
    return result->data;
}

}  // namespace hierarchy::output
