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

const char* label_of(const Nodes& nodes, Id node, Format format) {
    const NullableDatum value = nodes.get(node, 0);
    return escape_label(value.isnull ? "" : TextDatumGetCString(value.value), format);
}

class Tree final : public pg::Cursor {
public:
    Tree(pg::Memory& memory, const Nodes& nodes)
        : nodes_(nodes), outline_(nodes.outline()), path_(memory) {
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
        return put(psprintf("%s%s", branches, label_of(nodes_, node_++, Format::kText)), values,
                   nulls);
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

    const Nodes& nodes_;
    const core::Outline& outline_;
    Array<Id> path_;
    Id node_ = 0;
};

// A heading, then a line for each node and one for the edge to it.
class Graph final : public pg::Cursor {
public:
    // Without `nodes`, it has only the frame.
    Graph(const Nodes* nodes, Format format) : nodes_(nodes), format_(format) {}

    bool next(Datum* values, bool* nulls) override {
        const Id count = nodes_ == nullptr ? 0 : nodes_->outline().size();
        const std::uint64_t last = 2 * std::uint64_t{count} + 2;
        while (step_ <= last) {
            const std::uint64_t step = step_++;
            const char* line = nullptr;
            if (step < 2 || step == last) {
                line = frame_of(format_)[std::min<std::uint64_t>(step, 2)];
            } else {
                line = step % 2 == 0 ? node_line(step / 2 - 1) : edge_line(step / 2 - 1);
            }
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
        return psprintf("n" INT64_FORMAT, nodes_->outline()[node].rank);
    }

    [[nodiscard]] const char* node_line(Id node) const {
        const char* text = label_of(*nodes_, node, format_);
        return is_dot() ? psprintf("  %s [label=\"%s\"];", name(node), text)
                        : psprintf("  %s[\"%s\"]", name(node), *text == '\0' ? " " : text);
    }

    [[nodiscard]] const char* edge_line(Id node) const {
        const Id up = nodes_->outline().up(node);
        return up == kNone
                   ? nullptr
                   : psprintf(is_dot() ? "  %s -> %s;" : "  %s --> %s", name(up), name(node));
    }

    const Nodes* nodes_;
    Format format_;
    std::uint64_t step_ = 0;
};

}  // namespace

pg::Cursor& picture_of(pg::Memory& memory, const Nodes& nodes, Format format) {
    if (format == Format::kText) {
        return make<Tree>(memory, nodes);
    }
    std::uint64_t lines = format == Format::kDot ? 3 : 1;
    for (Id node = 0; node < nodes.outline().size(); ++node) {
        lines += nodes.outline().up(node) == kNone ? 1 : 2;
    }
    pg::check_rows(lines, "Draw a part of the hierarchy");
    return make<Graph>(&nodes, format);
}

pg::Cursor& empty_picture(Format format) {
    return format == Format::kText ? pg::no_rows() : make<Graph>(nullptr, format);
}

}  // namespace hierarchy::output
