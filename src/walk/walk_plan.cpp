#include "walk/walk_plan.h"

#include "generator/table_rows.h"

namespace hierarchy::walk {
namespace {

generator::Fragments fragments_of(const pg::Call& call) {
    const int first = call.result != nullptr ? int{kNodeId} : int{kContainsNodeId};
    return {.node_id = call.arguments.text(first),
            .parent_id = call.arguments.text(first + 1),
            .siblings_order_by = call.arguments.text(first + 2)};
}

}  // namespace

Plan::Plan(const pg::Call& call)
    : row_type(call.arguments.type(kSource)),
      definition(
          open_source(call, "source",
                      generator::table_of(call.arguments,
                                          call.result != nullptr ? "'some_hierarchy'" : nullptr)),
          fragments_of(call)),
      returns_rows(call.result != nullptr && !bms_is_member(0, call.unread)) {
    pg::SelectList reads;
    if (returns_rows) {
        fields = generator::read_fields(*definition.source, reads);
    }
    reading = &pg::make<generator::Reading>(definition, reads);
}

}  // namespace hierarchy::walk
