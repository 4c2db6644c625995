// hierarchy_draw(): the lines of a picture of a hierarchy.
#include "navigator/nodes.h"
#include "pg/plan_cache.h"
#include "pg/settings.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace hierarchy::navigator {
namespace {

enum Argument : std::uint8_t { kSource, kLabel, kFormat, kParams };
enum class Format : std::uint8_t { kText, kDot, kMermaid };

// Graphviz reads no string of more than 16 kB, but joins pieces. Escapes may make one 5 times
// longer.
constexpr std::size_t kDotPiece = 3000;

struct DrawPlan : pg::Plan {
    explicit DrawPlan(const pg::Call& call) {
        pg::Source& source =
            open_source(call, "source", call.arguments.required_text(kSource, "source"));
        Layout::check(source);
        const char* label = call.arguments.text(kLabel);
        if (label == nullptr && source.find("node_id") == nullptr) {
            pg::refuse_argument("source has no column \"node_id\" to label its nodes with",
                                "Name a column or an expression in the argument \"label\".");
        }
        pg::SelectList reads;
        reads.add(
            source.expression("label", label != nullptr ? label : "node_id").cast_to(TEXTOID));
        reading = &pg::make<WholeReading>(source, reads);
    }

    const WholeReading* reading = nullptr;
};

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

bool put(const char* line, Datum* values, bool* nulls) {
    values[0] = CStringGetTextDatum(line);
    nulls[0] = false;
    return true;
}

// The two lines before a graph's nodes and the one after them, or null.
using Frame = std::array<const char*, 3>;

Frame frame_of(Format format) {
    return format == Format::kDot ? Frame{"digraph hierarchy {", "  node [shape=box];", "}"}
                                  : Frame{"flowchart TD"};
}

class Picture : public pg::Cursor {
protected:
    Picture(const Nodes& nodes, Format format)
        : nodes_(nodes), outline_(nodes.outline()), format_(format) {}
    ~Picture() = default;

    [[nodiscard]] const char* label(Id node) const {
        const NullableDatum value = nodes_.get(node, 0);
        const std::string_view whole = value.isnull ? "" : TextDatumGetCString(value.value);
        const auto escape = format_ == Format::kText  ? escape_text
                            : format_ == Format::kDot ? escape_dot
                                                      : escape_mermaid;
        StringInfo result = makeStringInfo();
        for (std::size_t at = 0, piece = 0; at < whole.size();) {
            CHECK_FOR_INTERRUPTS();
            if (format_ == Format::kDot && at - piece >= kDotPiece) {
                appendStringInfoString(result, "\" + \"");
                piece = at;
            }
            const std::string_view character =
                whole.substr(at, pg_encoding_mblen(GetDatabaseEncoding(), &whole[at]));
            const std::string_view before = whole.substr(0, at);
            at += character.size();
            if (const char* escaped = escape({before, character, whole.substr(at)})) {
                appendStringInfoString(result, escaped);
            } else {
                appendBinaryStringInfo(result, character.data(),
                                       static_cast<int>(character.size()));
            }
        }
        return result->data;
    }

    const Nodes& nodes_;
    const core::Outline& outline_;
    Format format_;
};

class Tree final : public Picture {
public:
    Tree(pg::Memory& memory, const Nodes& nodes) : Picture(nodes, Format::kText), path_(memory) {
        pg::check_rows(outline_.size(), "Draw a part of the hierarchy");
        std::uint64_t indentation = 0;
        for (Id node = 0; node < outline_.size(); ++node) {
            CHECK_FOR_INTERRUPTS();
            step_to(node);
            indentation += kIndent * (path_.size() - 1);
        }
        if (indentation > pg::max_memory()) {
            pg::refuse_memory(indentation, "Draw fewer levels");
        }
    }

    bool next(Datum* values, bool* nulls) override {
        constexpr std::array kUnicode{"├── ", "└── ", "│   ", "    "};
        constexpr std::array kAscii{"|-- ", "`-- ", "|   ", "    "};
        if (node_ == outline_.size()) {
            return false;
        }
        step_to(node_);
        const auto& pieces = has_box_drawing() ? kUnicode : kAscii;
        const int depth = path_.count() - 1;
        const char* branches = pg::join(depth, "", [&](int i) {
            const bool is_last = outline_.end(path_[i + 1]) == outline_.end(path_[i]);
            return pieces[(i + 1 == depth ? 0 : 2) + (is_last ? 1 : 0)];
        });
        return put(psprintf("%s%s", branches, label(node_++)), values, nulls);
    }

    void rewind() override { node_ = 0; }

private:
    static constexpr std::uint64_t kIndent = 4;

    // A client in SQL_ASCII gets the bytes as they are.
    static bool has_box_drawing() {
        const int client = pg_get_client_encoding();
        return GetDatabaseEncoding() == PG_UTF8 && (client == PG_UTF8 || client == PG_SQL_ASCII);
    }

    void step_to(Id node) {
        while (!path_.empty() && path_.back() != outline_.up(node)) {
            path_.pop();
        }
        path_.add(node);
    }

    pg::Array<Id> path_;
    Id node_ = 0;
};

// A graph of a source that has no rows and does not tell its columns.
class EmptyGraph final : public pg::Cursor {
public:
    explicit EmptyGraph(Format format) : frame_(frame_of(format)) {}

    bool next(Datum* values, bool* nulls) override {
        return step_ < frame_.size() && frame_[step_] != nullptr &&
               put(frame_[step_++], values, nulls);
    }

    void rewind() override { step_ = 0; }

private:
    Frame frame_;
    std::size_t step_ = 0;
};

// A heading, then a line for each node and one for the edge to it.
class Graph final : public Picture {
public:
    Graph(const Nodes& nodes, Format format) : Picture(nodes, format) {
        std::uint64_t lines = is_dot() ? 3 : 1;
        for (Id node = 0; node < outline_.size(); ++node) {
            lines += outline_.up(node) == kNone ? 1 : 2;
        }
        pg::check_rows(lines, "Draw a part of the hierarchy");
    }

    bool next(Datum* values, bool* nulls) override {
        const std::uint64_t last = 2 * std::uint64_t{outline_.size()} + 2;
        while (step_ <= last) {
            const std::uint64_t step = step_++;
            const char* line = step < 2        ? frame_of(format_)[step]
                               : step == last  ? frame_of(format_).back()
                               : step % 2 == 0 ? node_line(step / 2 - 1)
                                               : edge_line(step / 2 - 1);
            if (line != nullptr) {
                return put(line, values, nulls);
            }
        }
        return false;
    }

    void rewind() override { step_ = 0; }

private:
    [[nodiscard]] bool is_dot() const { return format_ == Format::kDot; }
    [[nodiscard]] const char* name(Id node) const {
        return psprintf("n" INT64_FORMAT, outline_[node].rank);
    }

    [[nodiscard]] const char* node_line(Id node) const {
        const char* text = label(node);
        return is_dot() ? psprintf("  %s [label=\"%s\"];", name(node), text)
                        : psprintf("  %s[\"%s\"]", name(node), *text == '\0' ? " " : text);
    }

    [[nodiscard]] const char* edge_line(Id node) const {
        const Id up = outline_.up(node);
        return up == kNone
                   ? nullptr
                   : psprintf(is_dot() ? "  %s -> %s;" : "  %s --> %s", name(up), name(node));
    }

    std::uint64_t step_ = 0;
};

pg::Cursor& open(const pg::Call& call) {
    const auto format = static_cast<Format>(
        call.arguments.option(kFormat, "format", {"text", "dot", "mermaid"}).value_or(0));
    if (pg::Source::is_shapeless(call, kSource)) {
        return format == Format::kText ? pg::no_rows() : pg::make<EmptyGraph>(format);
    }
    const Nodes& nodes = pg::plan_for<DrawPlan>(call).reading->read(call);
    if (format == Format::kText) {
        return pg::make<Tree>(call.memory, nodes);
    }
    return pg::make<Graph>(nodes, format);
}

double estimate(const pg::Call& call) {
    return pg::plan_for<DrawPlan>(call).reading->rows();
}

}  // namespace
}  // namespace hierarchy::navigator

HIERARCHY_SET_FUNCTION(hierarchy_draw, hierarchy::navigator::kParams, hierarchy::navigator::open,
                       hierarchy::navigator::estimate)
