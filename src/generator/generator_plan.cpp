#include "generator/generator_plan.h"

#include "generator/levels.h"
#include "generator/table_rows.h"

namespace hierarchy::generator {
namespace {

Oid row_type_of(const pg::Arguments& arguments) {
    Oid* declared = nullptr;
    int count = 0;
    get_func_signature(arguments.function(), &declared, &count);
    return declared[kSource] == ANYELEMENTOID ? arguments.type(kSource) : InvalidOid;
}

const char* source_text(const pg::Arguments& arguments, Oid row_type) {
    return OidIsValid(row_type) ? table_of(arguments, "'some_table'")
                                : arguments.required_text(kSource, kNames[kSource]);
}

pg::Offers row_form_offers(Oid row_type) {
    pg::Offers offers;
    offers.add("node", kNodeColumn, row_type);
    offer_structure(offers);
    return offers;
}

}  // namespace

Plan::Plan(const pg::Call& call)
    : row_type(row_type_of(call.arguments)),
      definition(open_source(call, kNames[kSource], source_text(call.arguments, row_type)),
                 Request(call.arguments).fragments) {
    // Rows with equal keys are ordered by their other columns. Those must then be read even where
    // this use ignores them, or two uses of one view could disagree on ranks.
    pg::Call listing = call;
    if (Request(call.arguments).options.multiple_parents != core::MultipleParents::kNotAllowed) {
        listing.unread = nullptr;
    }
    pg::SelectList reads;
    columns = pg::ColumnList(
        listing, OidIsValid(row_type) ? row_form_offers(row_type) : definition.offers(), reads);
    if (columns.wants(kNodeColumn)) {
        row_fields = read_fields(*definition.source, reads);
    }
    if (columns.wants(kNodeIdColumn) || columns.wants(kPathColumn)) {
        node_id = reads.add_key(definition.association.node_id);
    }
    if (columns.wants(kParentIdColumn)) {
        parent_id = reads.add(definition.association.parent_id);
    }
    if (columns.wants(kLevelNameColumn)) {
        level_name = reads.add(generator::level_name(*definition.source, definition.levels));
    }
    auto& own_reading = pg::make<Reading>(definition, reads);
    own_reading.counts_children = columns.wants(kChildCountColumn);
    reading = &own_reading;

    if (call.is_estimate && definition.start.has_value()) {
        const pg::Source& source = *definition.source;
        starts_at_top = !definition.is_edge_list &&
                        bms_overlap(source.columns_read_by(definition.start->sql),
                                    source.columns_read_by(definition.association.parent_id.sql));
    }
}

}  // namespace hierarchy::generator
