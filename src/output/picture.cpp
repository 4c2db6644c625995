#include "output/picture.h"

#include "pg/settings.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace hierarchy::output {
namespace {

using input::Nodes;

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
        return escape_label(whole, format_);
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
        const char* branches = sql::join(depth, "", [&](int i) {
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

    Array<Id> path_;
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

}  // namespace

pg::Cursor& picture_of(pg::Memory& memory, const Nodes& nodes, Format format) {
    if (format == Format::kText) {
        return make<Tree>(memory, nodes);
    }
    return make<Graph>(nodes, format);
}

pg::Cursor& empty_picture(Format format) {
    return format == Format::kText ? pg::no_rows() : make<EmptyGraph>(format);
}

}  // namespace hierarchy::output
