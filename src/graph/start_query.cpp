// A node is a row of the nodes, or a key at either end of a link that no such row has. So the
// condition is put over a UNION ALL of those three, and the planner moves it into each:
//
//     SELECT key FROM (SELECT key, name FROM parts
//                      UNION ALL SELECT assembly, NULL FROM bom WHERE <parts lacks it>
//                      UNION ALL SELECT part, NULL FROM bom WHERE <parts lacks it>) WHERE name =
//                      'x'
//
// A condition that NULL fails, as here, leaves only the first. One on node_id reaches all three,
// but "node_id = 5" needs only one row. So the side of the links that the walk follows anyway comes
// before the other, which may have no index.
#include "graph/start_query.h"

namespace hierarchy::graph {
namespace {

using links::KeyPart;

// Whether the condition equates node_id with a value, so that at most one node can meet it.
bool names_one_key(const Definition& graph, const sql::Source& scope,
                   const sql::Expression& condition, std::span<const StartQuery::Input> inputs) {
    if (graph.key_types.size() != 1 || inputs.size() != 1 ||
        inputs[0].offer.computed != kNodeIdColumn) {
        return false;
    }
    Node* tree = scope.analyze("", psprintf("WHERE %s", condition.sql))->jointree->quals;
    if (!IsA(tree, OpExpr) || list_length(castNode(OpExpr, tree)->args) != 2) {
        return false;
    }
    const auto* comparison = castNode(OpExpr, tree);
    const rows::KeyType& key = graph.key_types[0];
    return IsA(without_relabeling(linitial(comparison->args)), Var) &&
           pull_vars_of_level(as_node(lsecond(comparison->args)), 0) == NIL &&
           comparison->inputcollid == key.collation &&
           equality_ops_are_compatible(comparison->opno, key.equal) &&
           get_mergejoin_opfamilies(comparison->opno) != NIL;
}

class Branches {
public:
    Branches(const Definition& graph, std::span<const StartQuery::Input> inputs)
        : graph_(graph), inputs_(inputs) {
        for (const rows::KeyType& type : graph.key_types) {
            keys_.add({psprintf("\"hierarchy key %d\"", keys_.count()), type.type});
        }
    }

    [[nodiscard]] const sql::SelectList& keys() const { return keys_; }

    [[nodiscard]] const char* of_nodes() const {
        const char* columns = sql::join(static_cast<int>(inputs_.size()), "", [&](int i) {
            const rows::Offer& offer = inputs_[i].offer;
            return psprintf(", %s AS %s",
                            offer.computed == kNodeIdColumn ? graph_.node_id_sql(graph_.node_key())
                                                            : offer.expression.sql,
                            quote_identifier(inputs_[i].name));
        });
        return psprintf("SELECT %s%s FROM %s", labelled(graph_.node_key()), columns,
                        graph_.node_source->from());
    }

    // The join "ON false" gives the nodes' columns as NULL. A cast could not, for a domain.
    [[nodiscard]] const char* of_links(sql::Expression KeyPart::*side) const {
        Array<sql::Expression> key;
        for (sql::Expression part : keys_.expressions()) {
            part.sql = psprintf("link.%s", part.sql);
            key.add(part);
        }
        const char* columns = sql::join(static_cast<int>(inputs_.size()), "", [&](int i) {
            const char* name = quote_identifier(inputs_[i].name);
            return inputs_[i].offer.computed == kNodeIdColumn
                       ? psprintf(", %s AS %s", graph_.node_id_sql(key), name)
                       : psprintf(", absent.%s", name);
        });
        const char* head =
            psprintf("SELECT %s%s FROM (SELECT %s FROM %s) AS link", sql::list_sql(key), columns,
                     labelled(graph_.link_key(side)), graph_.link_source.from());
        const char* has_key =
            psprintf("pg_catalog.num_nulls(%s) OPERATOR(pg_catalog.=) 0", sql::list_sql(key));
        if (graph_.node_source == nullptr) {
            return psprintf("%s WHERE %s", head, has_key);
        }
        const char* matches = sql::join(key.count(), " AND ", [&](int i) {
            return psprintf("node.%s %s %s", keys_.expressions()[i].sql,
                            sql::operator_name(graph_.key_types[i].equal), key[i].sql);
        });
        return psprintf(
            "%s LEFT JOIN (%s) AS absent ON false WHERE NOT EXISTS (SELECT FROM (SELECT %s FROM "
            "%s) "
            "AS node WHERE %s)",
            head, of_nodes(), labelled(graph_.node_key()), graph_.node_source->from(), matches);
    }

private:
    [[nodiscard]] const char* labelled(std::span<const sql::Expression> key) const {
        return sql::join(keys_.count(), ", ", [&](int i) {
            const rows::KeyType& type = graph_.key_types[i];
            return psprintf("%s AS %s", typed_as(key[i].sql, type.type, type.collation),
                            keys_.expressions()[i].sql);
        });
    }

    const Definition& graph_;
    std::span<const StartQuery::Input> inputs_;
    sql::SelectList keys_;
};

}  // namespace

StartQuery::StartQuery(const Definition& graph, const sql::Source& scope,
                       const sql::Expression& condition, std::span<const Input> inputs)
    : is_one_key_(names_one_key(graph, scope, condition, inputs)) {
    const char* where = condition.sql;
    sql::Statement::Options options{.blame = scope.blame(), .may_stop_early = is_one_key_};
    if (&scope != graph.scope) {
        options.extra_types = scope.params().types();
        where = sql::replace_tokens(where, [&](const sql::Token& token) {
            return token.kind == sql::Token::Kind::kParameter
                       ? psprintf("$%d", token.number + graph.link_source.parameter_count())
                       : nullptr;
        });
    }
    const Branches branches(graph, inputs);
    const char* nodes =
        graph.node_source != nullptr ? psprintf("%s UNION ALL ", branches.of_nodes()) : "";

    // The keys are kept outside the condition's relation, so that its whole row lacks them.
    const int count = static_cast<int>(inputs.size());
    const char* numbered =
        sql::join(count, "", [](int i) { return psprintf(", \"hierarchy column %d\"", i); });
    const char* named = sql::join(count, ", ", [&](int i) {
        return psprintf("\"hierarchy column %d\" AS %s", i, quote_identifier(inputs[i].name));
    });
    const char* keys = branches.keys().sql();
    const auto select = [&](sql::Expression KeyPart::*first, sql::Expression KeyPart::*second) {
        const char* text = psprintf(
            "SELECT %s FROM (%s%s UNION ALL %s) AS \"hierarchy nodes\"(%s%s),"
            " LATERAL (SELECT %s) AS %s WHERE %s",
            keys, nodes, branches.of_links(first), branches.of_links(second), keys, numbered, named,
            quote_identifier(scope.alias()), where);
        return &make<sql::Statement>(graph.link_source.params(), text,
                                     std::span<const sql::Expression>(), options);
    };
    downward_ = select(&KeyPart::parent, &KeyPart::node);
    upward_ = select(&KeyPart::node, &KeyPart::parent);
}

Cost StartQuery::cost(core::Direction direction) const {
    return is_one_key_ ? 0 : statement(direction).access().cost;
}

void StartQuery::run(const pg::Call& call, const pg::Params* outer_params,
                     core::Direction direction, sql::Receive receive) const {
    // An untyped literal has been written into the condition.
    Array<pg::Parameter> values;
    for (int i = 0; outer_params != nullptr && i < outer_params->count(); ++i) {
        const pg::Parameter& value = outer_params->all()[i];
        values.add(value.type == UNKNOWNOID ? pg::Parameter{TEXTOID, 0, true} : value);
    }
    statement(direction).run(call, values,
                             [&](TupleTableSlot* row) { return receive(row) && !is_one_key_; });
}

}  // namespace hierarchy::graph
