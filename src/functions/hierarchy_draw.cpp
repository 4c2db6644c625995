// hierarchy_draw(): the lines of a picture of a hierarchy, a graph or the rows below a key.
#include "input/hierarchy_input.h"
#include "input/table_walk.h"
#include "output/picture.h"
#include "sql/plan_cache.h"

namespace hierarchy::functions::for_draw {
namespace {

output::Format format_of(const pg::Call& call) {
    return static_cast<output::Format>(
        call.arguments.option("format", {"text", "dot", "mermaid"}).value_or(0));
}

struct DrawPlan : sql::CallPlan {
    explicit DrawPlan(const pg::Call& call) {
        sql::Source& source = input::open_structure(
            *this, call,
            format_of(call) == output::Format::kText ? input::kUnfoldHint : input::kTakesGraphs);
        const char* label = call.arguments.text("label");
        if (label == nullptr && source.find("node_id") == nullptr) {
            pg::refuse_argument("source has no column \"node_id\" to label its nodes with",
                                "Name a column or an expression in the argument \"label\".");
        }
        sql::SelectList reads;
        reads.add(
            source.expression("label", label != nullptr ? label : "node_id").cast_to(TEXTOID));
        reading = &make<input::HierarchyInput>(*this, call, source, reads);
    }

    const input::HierarchyInput* reading = nullptr;
};

pg::Cursor& open(const pg::Call& call) {
    const output::Format format = format_of(call);
    if (sql::Source::is_shapeless(call)) {
        return output::empty_picture(format);
    }
    const input::Nodes& nodes = sql::plan_for<DrawPlan>(call).reading->read(call);
    return output::picture_of(call.memory, nodes, format);
}

struct DrawWalkPlan : sql::CallPlan {
    explicit DrawWalkPlan(const pg::Call& call) : table(*this, call, "'some_hierarchy'") {
        const char* text = call.arguments.text("label");
        const sql::Expression label = text != nullptr ? table.source().expression("label", text)
                                                      : table.definition().association.node_id;
        sql::SelectList reads;
        reads.add(label.cast_to(TEXTOID));
        table.prepare(reads, core::Direction::kDescendants);
    }

    input::WalkedTable table;
};

pg::Cursor& open_walk(const pg::Call& call) {
    const output::Format format = format_of(call);
    const input::WalkedTable& table = sql::plan_for<DrawWalkPlan>(call).table;
    return output::picture_of(call.memory, input::TableWalk::nodes(call, table), format);
}

double estimate(const pg::Call& call) {
    return sql::plan_for<DrawPlan>(call).reading->rows();
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_draw, kDraw, open, estimate)
HIERARCHY_SET_FUNCTION(hierarchy_draw_untyped, kUntypedDraw, open, estimate)
HIERARCHY_SET_FUNCTION(hierarchy_draw_walk, kDrawWalk, open_walk)

}  // namespace hierarchy::functions::for_draw
