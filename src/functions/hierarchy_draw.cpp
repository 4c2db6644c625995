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

struct DrawPlan : pg::Plan {
    explicit DrawPlan(const pg::Call& call) {
        pg::Source& source =
            open_source(call, "source", call.arguments.required_text(kSource, "source"));
        Layout::check(source);
        const char* label = call.arguments.text(kLabel);
        pg::SelectList reads;
        reads.add(
            source.expression("label", label != nullptr ? label : "node_id").cast_to(TEXTOID));
        reading = &pg::make<WholeReading>(source, reads);
    }

    const WholeReading* reading = nullptr;
};

bool is_word(char c) {
    return IS_HIGHBIT_SET(c) || (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z');
}

bool is_control(char c) {
    return (c >= 0 && c < ' ') || c == '\x7f';
}

// What stands for the character at `at` so that it shows as itself, or null for the character.
const char* escape(Format format, const char* at) {
    const char c = *at;
    if (c == '\n') {
        return format == Format::kMermaid ? "<br>" : "\\n";
    }
    if (is_control(c)) {
        const char* name = c == '\r' ? "r" : c == '\t' ? "t" : psprintf("x%02X", c);
        return psprintf("%s%s",
                        format == Format::kText  ? "\\"
                        : format == Format::kDot ? "\\\\"
                                                 : "#92;",
                        name);
    }
    if (format == Format::kDot) {
        return c == '"' ? "\\\"" : c == '\\' ? "\\\\" : c == '&' ? "&amp;" : nullptr;
    }
    // Mermaid reads a label as Markdown and as HTML, in which nearly every sign can mean something.
    const bool is_plain = format == Format::kText || is_word(c) || c == ' ' || c == ',';
    return is_plain ? nullptr : psprintf("#%d;", c);
}

class Picture : public pg::Cursor {
protected:
    Picture(const Nodes& nodes, Format format)
        : nodes_(nodes), outline_(nodes.outline()), format_(format) {}
    ~Picture() = default;

    [[nodiscard]] const char* label(Id node) const {
        const NullableDatum value = nodes_.get(node, 0);
        StringInfo result = makeStringInfo();
        for (const char* at = value.isnull ? "" : TextDatumGetCString(value.value); *at != '\0';
             ++at) {
            CHECK_FOR_INTERRUPTS();
            if (const char* escaped = escape(format_, at)) {
                appendStringInfoString(result, escaped);
            } else {
                appendStringInfoChar(result, *at);
            }
        }
        return result->data;
    }

    static bool put(const char* line, Datum* values, bool* nulls) {
        values[0] = CStringGetTextDatum(line);
        nulls[0] = false;
        return true;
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
        const auto& pieces = GetDatabaseEncoding() == PG_UTF8 ? kUnicode : kAscii;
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

    void step_to(Id node) {
        while (!path_.empty() && path_.back() != outline_.up(node)) {
            path_.pop();
        }
        path_.add(node);
    }

    pg::Array<Id> path_;
    Id node_ = 0;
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
            const char* line = step == 0       ? (is_dot() ? "digraph hierarchy {" : "flowchart TD")
                               : step == 1     ? (is_dot() ? "  node [shape=box];" : nullptr)
                               : step == last  ? (is_dot() ? "}" : nullptr)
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
        return pg::no_rows();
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
