// The two keys may differ in type and collation, but the key index hashes both alike. So for each
// part of the key this finds the one type and collation in which SQL's "=" would compare them, and
// both sides are cast to that.
#include "links/association.h"

#include "links/table_keys.h"
#include "sql/syntax.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "parser/parse_coerce.h"
#include "utils/ruleutils.h"
}

namespace hierarchy::links {
namespace {

using sql::Expression;

bool is_integer(Oid type) {
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

// The type in which "=" compares the two.
Oid compared_type(const sql::Source& source, const Expression& node, const Expression& parent,
                  const char* blame = R"(argument "node_id" or "parent_id")") {
    const Oid node_type = getBaseType(node.type);
    const Oid parent_type = getBaseType(parent.type);
    if (node_type == parent_type) {
        return node_type;
    }
    if (is_integer(node_type) && is_integer(parent_type)) {
        return get_typlen(node_type) > get_typlen(parent_type) ? node_type : parent_type;
    }
    const auto analyze = [&](const char* sql) {
        return linitial_node(TargetEntry, source.analyze(sql, "", blame)->targetList)->expr;
    };
    Expr* comparison = analyze(psprintf("%s = %s", parent.sql, node.sql));
    if (IsA(comparison, OpExpr)) {
        Oid left = InvalidOid;
        Oid right = InvalidOid;
        op_input_types(castNode(OpExpr, comparison)->opno, &left, &right);
        if (left == right && get_typtype(left) != TYPTYPE_PSEUDO) {
            return left;
        }
    }
    return exprType(as_node(analyze(psprintf("COALESCE(%s, %s)", parent.sql, node.sql))));
}

// As the parser would choose, but two deterministic collations agree on what is equal.
Oid compared_collation(Oid type, Oid node, Oid parent) {
    if (!type_is_collatable(type)) {
        return InvalidOid;
    }
    const auto is_plain = [](Oid collation) {
        return !OidIsValid(collation) || collation == DEFAULT_COLLATION_OID;
    };
    if (is_plain(node)) {
        return is_plain(parent) ? DEFAULT_COLLATION_OID : parent;
    }
    if (is_plain(parent) || node == parent) {
        return node;
    }
    return get_collation_isdeterministic(node) && get_collation_isdeterministic(parent)
               ? node
               : InvalidOid;
}

// An untyped literal passes for text until it is compared with something else.
Expression with_literal_typed(const Expression& key, Oid compared) {
    return key.type == TEXTOID && TypeCategory(compared) != TYPCATEGORY_STRING
               ? key.cast_to(compared)
               : key;
}

Expression row_as_text(const Array<Expression>& parts) {
    if (parts.size() == 1) {
        return parts[0];
    }
    const char* list = sql::list_sql(parts);
    return {
        psprintf("CASE WHEN pg_catalog.num_nonnulls(%s)::boolean THEN ROW(%s)::pg_catalog.text END",
                 list, list),
        TEXTOID, -1, DEFAULT_COLLATION_OID};
}

Expression last_as_text(const Array<KeyPart>& parts, Expression KeyPart::*side) {
    const int count = parts.count();
    const char* list = sql::join(count, ", ", [&](int i) {
        return psprintf("(%s)::pg_catalog.text COLLATE pg_catalog.default",
                        (parts[count - 1 - i].*side).sql);
    });
    return {psprintf("COALESCE(%s)", list), TEXTOID, -1, DEFAULT_COLLATION_OID};
}

}  // namespace

rows::KeyType common_key_type(const sql::Source& source, const rows::KeyType& type,
                              const Expression& other, const char* argument) {
    const auto null_of = [](Oid own) {
        return Expression{psprintf("NULL::%s", sql::type_name(own)), own};
    };
    const Oid common = compared_type(source, null_of(getBaseType(other.type)), null_of(type.type),
                                     psprintf("argument \"%s\"", argument));
    return rows::KeyType::of(common, compared_collation(common, other.collation, type.collation),
                             argument);
}

const char* KeyPart::equals(Expression KeyPart::*side, const char* other) const {
    const Expression& key = this->*side;
    if (is_integer(type.type)) {
        return psprintf("%s OPERATOR(pg_catalog.=) %s", key.sql, other);
    }
    const bool needs_collation =
        OidIsValid(type.collation) && !get_collation_isdeterministic(type.collation);
    const char* value =
        key.type == type.type ? key.sql : psprintf("(%s)::%s", key.sql, sql::type_name(type.type));
    return psprintf("%s%s%s %s %s", value, needs_collation ? " COLLATE " : "",
                    needs_collation ? generate_collation_name(type.collation) : "",
                    sql::operator_name(type.equal), other);
}

Association Association::of_keys(sql::Source& source, const char* node_id, const char* parent_id) {
    KeyArguments keys = complete_keys(source, {node_id, parent_id});
    // Two rows are compared field by field, as two lists are.
    const KeyArguments fields{sql::row_fields(source.params(), "node_id", keys.node_id),
                              sql::row_fields(source.params(), "parent_id", keys.parent_id)};
    if (fields.node_id != nullptr && fields.parent_id != nullptr) {
        keys = fields;
    }
    auto nodes = source.expressions("node_id", keys.node_id);
    auto parents = source.expressions("parent_id", keys.parent_id);
    if (nodes.size() != parents.size()) {
        pg::refuse_argument(
            psprintf("node_id and parent_id must be equally long, but have %d and %d parts",
                     nodes.count(), parents.count()));
    }
    Array<KeyPart> parts;
    for (int i = 0; i < nodes.count(); ++i) {
        const Oid type = compared_type(source, nodes[i], parents[i]);
        const Oid collation = compared_collation(type, nodes[i].collation, parents[i].collation);
        nodes[i] = with_literal_typed(nodes[i], type);
        parents[i] = with_literal_typed(parents[i], type);
        parts.add({nodes[i], parents[i], rows::KeyType::of(type, collation, "node_id")});
    }
    return {parts, rows::NullParts::kVoidKey, row_as_text(nodes), row_as_text(parents)};
}

Association Association::of_path(const Expression& path) {
    const auto type = rows::KeyType::of(get_base_element_type(path.type), path.collation, "path");
    const sql::Expression place{psprintf("NULL::%s", sql::type_name(type.type)), type.type, -1,
                                type.collation};
    Array<KeyPart> parts;
    parts.add({place.distinct(), place.distinct(), type});
    return {parts, rows::NullParts::kAreValues, parts[0].node, parts[0].parent};
}

void Association::widen_node_id() {
    if (parts.size() == 1) {
        const int32 typmod = node_id.typmod == parent_id.typmod ? node_id.typmod : -1;
        node_id = node_id.cast_to(parts[0].type.type);
        node_id.type = parts[0].type.type;
        node_id.typmod = std::min(node_id.typmod, typmod);
    }
}

Association Association::of_levels(std::span<const Expression> levels) {
    Array<KeyPart> parts;
    for (std::size_t i = 0; i < levels.size(); ++i) {
        const Expression& level = levels[i];
        Expression parent = level;
        parent.sql =
            psprintf("CASE WHEN %s THEN %s END",
                     i + 1 == levels.size() ? "false"
                                            : psprintf("pg_catalog.num_nonnulls(%s)::boolean",
                                                       sql::list_sql(levels.subspan(i + 1))),
                     level.sql);
        parts.add({level, parent, rows::KeyType::of(level.type, level.collation, "levels")});
    }
    return {parts, rows::NullParts::kAreValues, last_as_text(parts, &KeyPart::node),
            last_as_text(parts, &KeyPart::parent)};
}

}  // namespace hierarchy::links
