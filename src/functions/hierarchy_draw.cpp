// hierarchy_draw(): the lines of a picture of a hierarchy or a graph.
#include "input/hierarchy_input.h"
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

double estimate(const pg::Call& call) {
    return sql::plan_for<DrawPlan>(call).reading->rows();
}

}  // namespace

HIERARCHY_SET_FUNCTION(hierarchy_draw, kDraw, open, estimate)

}  // namespace hierarchy::functions::for_draw
