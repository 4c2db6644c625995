#include "graph/definition.h"

#include "graph/node_table.h"
#include "links/table_keys.h"
#include "sql/columns.h"
#include "sql/syntax.h"

extern "C" {
#include "utils/ruleutils.h"
}

namespace hierarchy::graph {
namespace {

using links::KeyPart;

const char* qualified_name(Oid table) {
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)),
                                      get_rel_name(table));
}

}  // namespace

const char* typed_as(const char* value, Oid type, Oid collation) {
    const char* cast = psprintf("(%s)::%s", value, sql::type_name(type));
    return OidIsValid(collation)
               ? psprintf("%s COLLATE %s", cast, generate_collation_name(collation))
               : cast;
}

Definition::Definition(sql::CallPlan& plan, const pg::Call& call)
    : link_source(plan.open_source(call)),
      links(link_source, {.node_id = call.arguments.text("node_id"),
                          .parent_id = call.arguments.text("parent_id")}) {
    find_nodes(plan, call);
    const char* key = call.arguments.text("node_key");
    if (node_source != nullptr) {
        key = key != nullptr ? key : default_node_key();
        const char* fields = sql::row_fields(call.params, "node_key", key);
        const bool is_list = fields != nullptr && links.association.parts.size() > 1;
        written_node_key = node_source->expressions("node_key", is_list ? fields : key);
    } else if (key != nullptr) {
        pg::refuse_argument("node_key needs nodes", "Name their source, as in nodes => 'parts'.");
    }
    find_key_types();
    if (const char* text = call.arguments.text("start_where")) {
        read_start(plan, call, text);
    }
}

void Definition::find_nodes(sql::CallPlan& plan, const pg::Call& call) {
    if (const char* text = call.arguments.text("nodes")) {
        node_source = &plan.open_source(call, "nodes", text);
        if (same_text(node_source->from(), link_source.from())) {
            node_source = &link_source;
        }
    } else if (const auto reference =
                   find_reference(link_source, links.association, &KeyPart::parent, InvalidOid)) {
        node_source = reference->table == link_source.relation()
                          ? &link_source
                          : &plan.open_source(call, "nodes", qualified_name(reference->table));
    } else if (has_unique_node_id(link_source, links.association)) {
        node_source = &link_source;
    }
}

const char* Definition::default_node_key() const {
    const Oid table = node_source->relation();
    for (const auto side : {&KeyPart::parent, &KeyPart::node}) {
        if (const auto reference = OidIsValid(table)
                                       ? find_reference(link_source, links.association, side, table)
                                       : std::nullopt) {
            return reference->columns;
        }
    }
    const auto& parts = links.association.parts;
    if (has_nodes_in_links()) {
        return sql::join(parts.count(), ", ", [&](int i) { return parts[i].node.sql; });
    }
    if (node_source->find("node_id") != nullptr) {
        return "node_id";
    }
    if (const auto primary = OidIsValid(table) ? links::primary_key(table) : Array<AttrNumber>();
        !primary.empty()) {
        return links::column_names(table, primary);
    }
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("argument \"nodes\" has neither a column \"node_id\" nor a primary key"),
            errhint("Name its key, as in node_key => 'id'."));
}

// All three keys are cast to one type, since they are hashed into one index.
void Definition::find_key_types() {
    Array<KeyPart>& parts = links.association.parts;
    if (node_source != nullptr && written_node_key.size() != parts.size()) {
        pg::refuse_argument(
            psprintf("node_key and node_id must be equally long, but have %d and %d parts",
                     written_node_key.count(), parts.count()),
            "Name the key of the nodes in the argument \"node_key\".");
    }
    for (int i = 0; i < parts.count(); ++i) {
        rows::KeyType& type = parts[i].type;
        if (node_source != nullptr) {
            type = links::common_key_type(link_source, type, written_node_key[i], "node_key");
        }
        if (!OidIsValid(type.less)) {
            ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                    errmsg("the keys of a graph must be sortable, and type %s is not",
                           format_type_be(type.type)),
                    errhint("Cast them to a type that is, such as text."));
        }
        key_types.add(type);
    }
    if (parts.size() > 1) {
        node_id = links.association.node_id.type_only();
        return;
    }
    const int32 typmod = parts[0].node.cast_to(key_types[0].type).typmod;
    const bool has_one_typmod = link_key(&KeyPart::parent)[0].typmod == typmod &&
                                (node_source == nullptr || node_key()[0].typmod == typmod);
    node_id = {nullptr, key_types[0].type, has_one_typmod ? typmod : -1, key_types[0].collation};
}

// The scope is only analysed, so the values of its columns do not matter. Their order does, since
// the server matches a whole row to a table's type by position.
void Definition::read_start(sql::CallPlan& plan, const pg::Call& call, const char* text) {
    const rows::Offers all = offers();
    const char* key = node_id_sql(node_source != nullptr ? node_key() : link_key(&KeyPart::node));
    Array<const char*> columns;
    for (const rows::Offer& offer : all.all()) {
        if (offer.computed == kNodeIdColumn) {
            columns.add(psprintf("%s AS node_id", key));
        } else if (offer.computed == rows::Offer::kRead) {
            columns.add(psprintf("%s AS %s", offer.expression.sql, quote_identifier(offer.name)));
        }
    }
    const sql::Source& given = node_source != nullptr ? *node_source : link_source;
    const char* alias = given.alias() != nullptr ? given.alias() : "node";
    scope = &plan.open_source(call,
                              node_source != nullptr && !has_nodes_in_links() ? "nodes" : "source",
                              psprintf("(SELECT %s FROM %s) AS %s", sql::join_all(columns, ", "),
                                       given.from(), quote_identifier(alias)));
    with_error_context(
        [&] {
            if (node_source == nullptr && geterrcode() == ERRCODE_UNDEFINED_COLUMN) {
                errhint("Without the argument \"nodes\", start_where can use only node_id.");
            }
        },
        [&] { start = scope->condition("start_where", text); });
}

Array<sql::Expression> Definition::link_key(sql::Expression KeyPart::*side) const {
    Array<sql::Expression> key;
    for (const KeyPart& part : links.association.parts) {
        key.add((part.*side).cast_to(part.type.type));
    }
    return key;
}

Array<sql::Expression> Definition::node_key() const {
    Array<sql::Expression> key;
    for (int i = 0; i < written_node_key.count(); ++i) {
        key.add(written_node_key[i].cast_to(key_types[i].type));
    }
    return key;
}

const char* Definition::node_id_sql(std::span<const sql::Expression> parts) const {
    const char* value = parts.size() > 1 ? psprintf("ROW(%s)", sql::list_sql(parts)) : parts[0].sql;
    return typed_as(value, node_id.type, node_id.collation);
}

bool Definition::is_volatile() const {
    return link_source.is_volatile() || (node_source != nullptr && node_source->is_volatile()) ||
           (scope != nullptr && scope->is_volatile());
}

rows::Offers Definition::offers() const {
    rows::Offers offers;

    // With the key's SQL, it takes the place of a column node_id that is the key.
    sql::Expression key = node_id;
    key.sql = written_node_key.size() == 1 ? written_node_key[0].sql : nullptr;
    offers.add("node_id", kNodeIdColumn, key);
    offers.add(sql::kLevelName, kLevelColumn, INT4OID);
    offers.add(sql::kRankName, kRankColumn, INT8OID);
    offers.add(sql::kParentRanksName, kParentRanksColumn, INT8ARRAYOID);
    offers.add(sql::kCycleName, kCycleColumn, INT8OID);
    offers.add("hierarchy_is_leaf", kIsLeafColumn, BOOLOID);
    if (node_source != nullptr) {
        const bool is_ranked = sql::is_hierarchy(*node_source) || sql::is_graph(*node_source);
        offers.add_source(*node_source, [&](const sql::Column& column) {
            return !is_ranked ||
                   !(sql::is_hierarchy_column(column.name) || sql::is_graph_column(column.name));
        });
    }
    return offers;
}

Array<rows::Offer> Definition::listed_columns() const {
    const rows::Offers all = offers();
    all.refuse_namesakes("nodes");
    return all.all();
}

}  // namespace hierarchy::graph
