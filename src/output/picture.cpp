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

// The nodes that the edges to a node come from. `up` is room for a hierarchy's only one.
std::span<const Id> parents_of(const Nodes& nodes, Id node, Id& up) {
    if (nodes.is_graph()) {
        return nodes.graph().parents.of(node);
    }
    up = nodes.outline().up(node);
    return {&up, up == kNone ? 0U : 1U};
}

// A heading, then a line for each node and one for each edge to it.
class Graph final : public pg::Cursor {
public:
    // Without `nodes`, it has only the frame.
    Graph(const Nodes* nodes, Format format) : nodes_(nodes), format_(format) {}

    bool next(Datum* values, bool* nulls) override {
        const Frame frame = frame_of(format_);
        if (frame_line_ < 2 && frame[frame_line_] != nullptr) {
            return put(frame[frame_line_++], values, nulls);
        }
        if (!parents_.empty()) {
            const Id parent = parents_.front();
            parents_ = parents_.subspan(1);
            return put(edge_line(parent, next_node_ - 1), values, nulls);
        }
        if (nodes_ != nullptr && next_node_ < nodes_->size()) {
            parents_ = parents_of(*nodes_, next_node_, up_);
            return put(node_line(next_node_++), values, nulls);
        }
        return frame_line_ == 2 && put(frame[frame_line_++], values, nulls);
    }

    void rewind() override {
        frame_line_ = 0;
        next_node_ = 0;
        parents_ = {};
    }

private:
    [[nodiscard]] bool is_dot() const { return format_ == Format::kDot; }
    [[nodiscard]] const char* name(Id node) const {
        return psprintf("n" INT64_FORMAT, nodes_->rank(node));
    }

    [[nodiscard]] const char* node_line(Id node) const {
        const char* text = label_of(*nodes_, node, format_);
        return is_dot() ? psprintf("  %s [label=\"%s\"];", name(node), text)
                        : psprintf("  %s[\"%s\"]", name(node), *text == '\0' ? " " : text);
    }

    [[nodiscard]] const char* edge_line(Id parent, Id node) const {
        return psprintf(is_dot() ? "  %s -> %s;" : "  %s --> %s", name(parent), name(node));
    }

    const Nodes* nodes_;
    Format format_;
    std::size_t frame_line_ = 0;
    Id next_node_ = 0;
    std::span<const Id> parents_;  // of the last node, whose edges are still to come
    Id up_ = kNone;
};

}  // namespace

pg::Cursor& picture_of(pg::Memory& memory, const Nodes& nodes, Format format) {
    if (format == Format::kText) {
        return make<Tree>(memory, nodes);
    }
    std::uint64_t lines = format == Format::kDot ? 3 : 1;
    Id up = kNone;
    for (Id node = 0; node < nodes.size(); ++node) {
        lines += 1 + parents_of(nodes, node, up).size();
    }
    pg::check_rows(lines, "Draw a part of the hierarchy");
    return make<Graph>(&nodes, format);
}

pg::Cursor& empty_picture(Format format) {
    return format == Format::kText ? pg::no_rows() : make<Graph>(nullptr, format);
}

}  // namespace hierarchy::output
