// hierarchy_draw(): the lines of a picture of a hierarchy.
#include "navigator/reader.h"
#include "output/picture.h"
#include "sql/plan_cache.h"

namespace hierarchy::navigator {
namespace {

enum Argument : std::uint8_t { kSource, kLabel, kFormat, kParams };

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
        reading = &pg::make<Reader>(*this, call, source, reads);
    }

    const Reader* reading = nullptr;
};

pg::Cursor& open(const pg::Call& call) {
    const auto format = static_cast<output::Format>(
        call.arguments.option(kFormat, "format", {"text", "dot", "mermaid"}).value_or(0));
    if (pg::Source::is_shapeless(call, kSource)) {
        return output::empty_picture(format);
    }
    const Nodes& nodes = pg::plan_for<DrawPlan>(call).reading->read(call);
    return output::picture_of(call.memory, nodes, format);
}

double estimate(const pg::Call& call) {
    return pg::plan_for<DrawPlan>(call).reading->rows();
}

}  // namespace
}  // namespace hierarchy::navigator

HIERARCHY_SET_FUNCTION(hierarchy_draw, hierarchy::navigator::kParams, hierarchy::navigator::open,
                       hierarchy::navigator::estimate)
