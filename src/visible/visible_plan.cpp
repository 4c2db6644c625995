#include "visible/visible_plan.h"

#include "sql/columns.h"

extern "C" {
#include "catalog/pg_collation.h"
}

namespace hierarchy::visible {
namespace {

// The source's columns of these names are replaced, and not kept under another.
pg::Offers offers_of(const pg::Source& source) {
    pg::Offers own;
    own.add(pg::kRankName, kRankColumn, INT8OID);
    own.add(pg::kTreeSizeName, kTreeSizeColumn, INT8OID);
    own.add(pg::kParentRankName, kParentRankColumn, INT8OID);
    own.add("hierarchy_root_rank", kRootRankColumn, INT8OID);
    own.add(pg::kLevelName, kLevelColumn, INT4OID);
    own.add("hierarchy_drill_state", kDrillStateColumn,
            {nullptr, TEXTOID, -1, DEFAULT_COLLATION_OID});
    own.add("hierarchy_is_match", kIsMatchColumn, BOOLOID);
    pg::Offers offers = own;
    offers.add_source(source,
                      [&](const pg::Column& column) { return own.find(column.name) == nullptr; });
    return offers;
}

}  // namespace

Plan::Plan(const pg::Call& call) {
    const pg::Arguments& arguments = call.arguments;
    pg::Source& source = open_source(call, "source", arguments.required_text(kSource, "source"));
    navigator::Layout::check(source);
    pg::SelectList reads;
    columns = pg::ColumnList(call, offers_of(source), reads);

    const pg::Column* key = source.find("node_id");
    if (key == nullptr && !arguments.is_null(kExpanded)) {
        pg::refuse_argument("source has no column \"node_id\" for \"expanded\" to name nodes by");
    }
    const char* show = arguments.text(kShowWhere);
    if (key != nullptr && (show != nullptr || !arguments.is_null(kExpanded))) {
        node_id = reads.add(key->expression);
        id_type = pg::KeyType::of(getBaseType(key->expression.type), key->expression.collation,
                                  "node_id");
    }
    navigator::Reader::Options options;
    if (const char* match = arguments.text(kMatchWhere)) {
        options.start = source.condition("match_where", match);
        has_search = true;
    }
    if (show != nullptr) {
        const pg::Expression condition = source.condition("show_where", show);
        is_shown = reads.add(condition);
        if (key != nullptr && !has_search) {
            pg::SelectList only_key;
            only_key.add(key->expression);
            shown = &pg::make<navigator::Reader>(*this, call, source, only_key,
                                                 navigator::Reader::Options{condition});
        }
    }
    options.unfolds = !has_search;
    reader = &pg::make<navigator::Reader>(*this, call, source, reads, options);
}

}  // namespace hierarchy::visible
