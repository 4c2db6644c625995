#include "measure/list_item.h"

#include "pg/trees.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "parser/parse_expr.h"
#include "rewrite/rewriteManip.h"
}

namespace hierarchy::measure {

void check_count(int count, const char* what) {
    if (count > MaxTupleAttributeNumber) {
        ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
                errmsg("cannot have more than %d %s", MaxTupleAttributeNumber, what));
    }
}

// product() is in no catalog. It is parsed as avg(), which gives the same type for every number. An
// aggregate in a subquery is the subquery's to run, so it cannot be this one.
void ListItem::find_products(Node* raw) {
    if (IsA(raw, FuncCall)) {
        auto* call = castNode(FuncCall, raw);
        if (list_length(call->funcname) == 1 &&
            same_text(strVal(linitial(call->funcname)), "product")) {
            call->funcname = lappend(lappend(NIL, makeString(pstrdup("pg_catalog"))),
                                     makeString(pstrdup("avg")));
            products_ = bms_add_member(products_, call->location);
        }
    }
    if (!IsA(raw, SelectStmt)) {
        pg::each_raw_child(raw, [&](Node* child) { find_products(child); });
    }
}

// Keeps the name avg() out of an error about a call of product().
void ListItem::explain_product() const {
    const int code = geterrcode();
    if (code != ERRCODE_UNDEFINED_FUNCTION && code != ERRCODE_AMBIGUOUS_FUNCTION &&
        code != ERRCODE_WRONG_OBJECT_TYPE) {
        return;
    }
    for (const int location : members_of(products_)) {
        if (geterrposition() == pg_mbstrlen_with_len(parse_->p_sourcetext, location) + 1) {
            errcode(ERRCODE_UNDEFINED_FUNCTION);
            errmsg("%s \"%s\" must give product() one number", kind_, name_);
        }
    }
}

Node* ListItem::analyze(Node* raw, const char* window_hint) {
    find_products(raw);
    Node* value = nullptr;
    with_error_context([&] { explain_product(); },
                       [&] { value = transformExpr(parse_, raw, EXPR_KIND_SELECT_TARGET); });
    if (parse_->p_hasWindowFuncs || parse_->p_hasTargetSRFs) {
        ereport(ERROR,
                errcode(parse_->p_hasWindowFuncs ? ERRCODE_WINDOWING_ERROR
                                                 : ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("%s \"%s\" cannot hold window or set-returning functions", kind_, name_),
                errhint("%s", window_hint));
    }
    return value;
}

Node* ListItem::split(Node* value, FunctionRef<Node*(Aggref*)> for_aggregate,
                      FunctionRef<Node*(Node*, Index)> for_other, Index depth) const {
    if (IsA(value, Aggref) && castNode(Aggref, value)->agglevelsup == depth) {
        auto* call = static_cast<Aggref*>(copyObjectImpl(value));
        IncrementVarSublevelsUp(as_node(call), -static_cast<int>(depth), 0);
        Node* result = for_aggregate(call);
        IncrementVarSublevelsUp(result, static_cast<int>(depth), 0);
        return result;
    }
    if (IsA(value, GroupingFunc) && castNode(GroupingFunc, value)->agglevelsup == depth) {
        ereport(ERROR, errcode(ERRCODE_GROUPING_ERROR),
                errmsg("%s \"%s\" cannot hold GROUPING", kind_, name_),
                point_at(exprLocation(value)));
    }
    if (Node* result = for_other(value, depth)) {
        return result;
    }
    return pg::map_children(value, [&](Node* child) {
        return split(child, for_aggregate, for_other, depth + (IsA(value, Query) ? 1 : 0));
    });
}

Measure ListItem::measure_of(Aggref* call, const char* blame) const {
    const bool is_product = bms_is_member(call->location, products_);
    if (is_product && call->aggtype == INTERVALOID) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("%s \"%s\" must give product() one number", kind_, name_),
                point_at(call->location));
    }
    return measure::measure_of(name_, blame, call, is_product);
}

}  // namespace hierarchy::measure
