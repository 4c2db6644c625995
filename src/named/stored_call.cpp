#include "named/stored_call.h"

#include "named/text.h"

extern "C" {
#include "access/relation.h"
#include "catalog/pg_class.h"
#include "catalog/pg_collation.h"
#include "optimizer/clauses.h"
#include "rewrite/rewriteHandler.h"
}

namespace hierarchy::named {
namespace {

[[noreturn]] void refuse_changed(const Member& member) {
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("%s is not as hierarchy_create made it", member.identity()));
}

}  // namespace

Query* query_of(const Member& member) {
    Node* body = nullptr;
    if (member.is_function()) {
        for (body = parsed_body(member.object.objectId); body != nullptr && IsA(body, List);) {
            body = static_cast<Node*>(linitial(castNode(List, body)));
        }
    } else if (get_rel_relkind(member.object.objectId) == RELKIND_VIEW) {
        Relation view = relation_open(member.object.objectId, AccessShareLock);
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

Node* StoredCall::argument(generator::Argument which) const {
    for (int i = 0; i < list_length(arguments_); ++i) {
        auto* given = static_cast<Node*>(list_nth(arguments_, i));
        if (IsA(given, NamedArgExpr) &&
            std::strcmp(castNode(NamedArgExpr, given)->name, generator::kNames[which]) == 0) {
            return reinterpret_cast<Node*>(castNode(NamedArgExpr, given)->arg);
        }
    }
    return nullptr;
}

// An owner could have put any function there, so nothing else is evaluated.
const char* StoredCall::text(generator::Argument which) const {
    Node* given = argument(which);
    if (given == nullptr || exprType(given) != TEXTOID || !Text::is_one(given)) {
        return nullptr;
    }
    const auto* value = castNode(
        Const, evaluate_expr(reinterpret_cast<Expr*>(given), TEXTOID, -1, DEFAULT_COLLATION_OID));
    return value->constisnull ? nullptr : pg::as_text(value->constvalue, TEXTOID);
}

}  // namespace hierarchy::named
