#include "generator/generator_plan.h"

#include "links/shapes.h"
#include "links/table_rows.h"

namespace hierarchy::generator {
namespace {

Oid row_type_of(const pg::Arguments& arguments) {
    const Oid type = arguments.type("source");
    return type == TEXTOID ? InvalidOid : type;
}

const char* source_text(const pg::Arguments& arguments, Oid row_type) {
    return OidIsValid(row_type) ? links::table_of(arguments, "'some_table'")
                                : arguments.required_text("source");
}

rows::Offers row_form_offers(Oid row_type) {
    rows::Offers offers;
    offers.add("node", links::kNodeColumn, row_type);
    links::offer_structure(offers);
    return offers;
}

}  // namespace

GeneratorPlan::GeneratorPlan(const pg::Call& call)
    : row_type(row_type_of(call.arguments)),
      definition(open_source(call, "source", source_text(call.arguments, row_type)),
                 links::Request(call.arguments).fragments) {
    // Rows with equal keys are ordered by their other columns. Those must then be read even where
    // this use ignores them, or two uses of one view could disagree on ranks.
    pg::Call listing = call;
    if (links::Request(call.arguments).options.multiple_parents !=
        core::MultipleParents::kNotAllowed) {
        listing.unread = nullptr;
    }
    sql::SelectList reads;
    columns = rows::ColumnList(
        listing, OidIsValid(row_type) ? row_form_offers(row_type) : definition.offers(), reads);
    if (columns.wants(links::kNodeColumn)) {
        row_fields = links::read_fields(*definition.source, reads);
    }
    if (columns.wants(links::kNodeIdColumn) || columns.wants(links::kPathColumn)) {
        node_id = reads.add_key(definition.association.node_id);
    }
    if (columns.wants(links::kParentIdColumn)) {
        parent_id = reads.add(definition.association.parent_id);
    }
    if (columns.wants(links::kLevelNameColumn)) {
        level_name = reads.add(links::level_name(*definition.source, definition.levels));
    }
    auto& own_queries = make<links::SourceQueries>(definition, reads);
    own_queries.counts_children = columns.wants(links::kChildCountColumn);
    queries = &own_queries;

    if (call.is_estimate && definition.start.has_value()) {
        const sql::Source& source = *definition.source;
        starts_at_top = !definition.is_edge_list &&
                        bms_overlap(source.columns_read_by(definition.start->sql),
                                    source.columns_read_by(definition.association.parent_id.sql));
    }
}

}  // namespace hierarchy::generator
