#include "stored/stored_call.h"

#include "stored/text.h"

extern "C" {
#include "access/relation.h"
#include "catalog/pg_class.h"
#include "catalog/pg_collation.h"
#include "optimizer/clauses.h"
#include "rewrite/rewriteHandler.h"
}

namespace hierarchy::stored {
namespace {

[[noreturn]] void refuse_changed(const Member& member) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("%s is not as hierarchy_create made it", member.identity()));
}

}  // namespace

Query* query_of(const Member& member) {
    Node* body = nullptr;
    if (member.is_function()) {
        for (body = parsed_body(member.id()); body != nullptr && IsA(body, List);) {
            body = static_cast<Node*>(linitial(castNode(List, body)));
        }
    } else if (get_rel_relkind(member.id()) == RELKIND_VIEW) {
        Relation view = relation_open(member.id(), AccessShareLock);
        body = static_cast<Node*>(copyObjectImpl(get_view_query(view)));
        relation_close(view, NoLock);
    }
    if (body == nullptr || !IsA(body, Query)) {
        refuse_changed(member);
    }
    return castNode(Query, body);
}

StoredCall::StoredCall(const Named& named) {
    const Member* live = named.find(role::kLive);
    const Member& member = live != nullptr ? *live : named.main();
    query_ = query_of(member);
    const RangeTblEntry* entry =
        query_->rtable == NIL ? nullptr : llast_node(RangeTblEntry, query_->rtable);
    Node* call = entry != nullptr && entry->rtekind == RTE_FUNCTION
                     ? linitial_node(RangeTblFunction, entry->functions)->funcexpr
                     : nullptr;
    if (call == nullptr || !IsA(call, FuncExpr)) {
        refuse_changed(member);
    }
    arguments_ = castNode(FuncExpr, call)->args;
}

Node* StoredCall::argument(pg::Name which) const {
    for (auto* given : items_of<Node>(arguments_)) {
        if (IsA(given, NamedArgExpr) &&
            same_text(castNode(NamedArgExpr, given)->name, which.text())) {
            return as_node(castNode(NamedArgExpr, given)->arg);
        }
    }
    return nullptr;
}

// An owner could have put any function there, so nothing else is evaluated.
const char* StoredCall::text(pg::Name which) const {
    Node* given = argument(which);
    if (given == nullptr || exprType(given) != TEXTOID || !Text::is_one(given)) {
        return nullptr;
    }
    const auto* value =
        castNode(Const, evaluate_expr(as_expr(given), TEXTOID, -1, DEFAULT_COLLATION_OID));
    return value->constisnull ? nullptr : pg::as_text(value->constvalue, TEXTOID);
}

const char* stored_key_column(const pg::Call& call, const sql::Source& source) {
    const Oid view = source.relation();
    if (!OidIsValid(view) || get_rel_relkind(view) != RELKIND_VIEW ||
        pg_class_aclcheck(view, GetUserId(), ACL_SELECT) != ACLCHECK_OK) {
        return nullptr;
    }
    const ObjectAddress address{RelationRelationId, view, 0};
    for (const Named& named : named_with(call.arguments.function(), address)) {
        if (!named.is_materialized() || named.main().id() != view || !named.has_one_owner()) {
            continue;
        }
        // Generated nodes have a node_id, and NULL in the source's columns.
        const StoredCall stored(named);
        const char* orphans = stored.text("orphans");
        const char* key = stored.text("node_id");
        if (key == nullptr || stored.argument("edge_list") != nullptr ||
            (orphans != nullptr && stored.argument("cycles") != nullptr)) {
            return nullptr;
        }
        const sql::Column* column = source.column_of({key, InvalidOid});
        return column == nullptr || same_text(column->name, "node_id") ? nullptr : column->name;
    }
    return nullptr;
}

}  // namespace hierarchy::stored
