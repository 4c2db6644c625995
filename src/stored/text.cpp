#include "stored/text.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_class.h"
#include "catalog/pg_collation.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/regproc.h"
}

namespace hierarchy::stored {
namespace {

const char* followed_by(const char* list, const char* item) {
    return list == nullptr ? item : psprintf("%s, %s", list, item);
}

const char* with_words(const char* parts, const char* words) {
    return words[0] == '\0' ? parts : followed_by(parts, sql::typed_string(words, "text"));
}

}  // namespace

Text& Text::add(const char* words) {
    words_ = psprintf("%s%s", words_, words);
    return *this;
}

Text& Text::add_constant(const char* constant) {
    parts_ = followed_by(with_words(parts_, std::exchange(words_, "")), constant);
    return *this;
}

Text& Text::add_type(Oid type) {
    return add_constant(sql::typed_string(sql::type_name(type), "regtype"));
}

Text& Text::add_operator(Oid operator_id) {
    if (operator_id < FirstNormalObjectId) {
        return add(sql::operator_name(operator_id));
    }
    const char* constant = sql::typed_string(format_operator_qualified(operator_id), "regoperator");
    return add("OPERATOR(").add_constant(psprintf("%s::pg_catalog.regoper", constant)).add(")");
}

Text& Text::add_collation(Oid collation) {
    const ObjectAddress object{CollationRelationId, collation, 0};
    return add(" COLLATE ")
        .add_constant(sql::typed_string(getObjectIdentity(&object, false), "regcollation"));
}

Text& Text::add_source(const Member& member, const char* references) {
    if (!member.is_function()) {
        return add_constant(member.constant());
    }
    return add_constant(psprintf("%s::pg_catalog.regproc", member.constant()))
        .add(psprintf("(%s)", references));
}

bool Text::is_one(Node* expression) {
    return !pg::any_node(expression, [](Node* node) {
        const bool is_plain_constant =
            IsA(node, Const) && castNode(Const, node)->consttype < FirstNormalObjectId;
        return !is_plain_constant && !IsA(node, List) && !IsA(node, RelabelType) &&
               !(IsA(node, FuncExpr) && castNode(FuncExpr, node)->funcid == F_CONCAT);
    });
}

void Text::lock_views(Node* expression) {
    if (!IsA(expression, FuncExpr) || !is_one(expression)) {
        return;
    }
    pg::any_node(expression, [](Node* node) {
        if (!IsA(node, Const) || castNode(Const, node)->consttype != REGCLASSOID) {
            return false;
        }
        Datum& constant = castNode(Const, node)->constvalue;
        const Oid view = DatumGetObjectId(constant);
        if (get_rel_relkind(view) == RELKIND_VIEW) {
            const char* name = get_rel_name(view);
            const Oid schema = get_rel_namespace(view);
            LockRelationOid(view, AccessShareLock);
            if (get_rel_name(view) == nullptr && OidIsValid(get_relname_relid(name, schema))) {
                constant = ObjectIdGetDatum(get_relname_relid(name, schema));
            }
        }
        return false;
    });
}

const char* Text::sql() const {
    return parts_ == nullptr ? sql::typed_string(words_, "text")
                             : psprintf("pg_catalog.concat(%s)", with_words(parts_, words_));
}

}  // namespace hierarchy::stored
