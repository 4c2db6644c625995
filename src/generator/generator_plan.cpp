#include "generator/generator_plan.h"

#include "generator/levels.h"

extern "C" {
#include "catalog/pg_class.h"
}

namespace hierarchy::generator {
namespace {

Oid row_type_of(const pg::Arguments& arguments) {
    Oid* declared = nullptr;
    int count = 0;
    get_func_signature(arguments.function(), &declared, &count);
    return declared[kSource] == ANYELEMENTOID ? arguments.type(kSource) : InvalidOid;
}

const char* source_text(const pg::Arguments& arguments, Oid row_type) {
    if (!OidIsValid(row_type)) {
        return arguments.required_text(kSource, kNames[kSource]);
    }
    const Oid relation = get_typ_typrelid(row_type);
    if (!OidIsValid(relation) || get_rel_relkind(relation) == RELKIND_COMPOSITE_TYPE ||
        !arguments.is_null(kSource)) {
        pg::refuse_argument(
            psprintf("source must be text, or a NULL of a table's or view's row type, but is %s%s",
                     arguments.is_null(kSource) ? "of type " : "a value of type ",
                     format_type_be(row_type)),
            "Write hierarchy(NULL::some_table, ...) or hierarchy('some_table', ...).");
    }
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(relation)),
                                      get_rel_name(relation));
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
        for (const pg::Column& column : definition.source->columns()) {
            row_fields.add(reads.add(column.expression));
        }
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
    reading = &pg::make<Reading>(definition, reads);

    if (call.result == nullptr && definition.start.has_value()) {
        const pg::Source& source = *definition.source;
        starts_at_top = bms_overlap(source.columns_read_by(definition.start->sql),
                                    source.columns_read_by(definition.association.parent_id.sql));
    }
}

}  // namespace hierarchy::generator
