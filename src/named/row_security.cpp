// Follows views, parsed function bodies, and the constants by which a call of ours names its
// source. What a privileged hierarchy shows is the same for every reader, so the search ends there.
#include "named/row_security.h"

#include "named/catalog.h"

extern "C" {
#include "access/relation.h"
#include "rewrite/rewriteHandler.h"
#include "utils/rel.h"
}

namespace hierarchy::named {
namespace {

class Search {
public:
    void visit_relation(Oid id) {
        if (!OidIsValid(id) || list_member_oid(relations_, id)) {
            return;
        }
        relations_ = lappend_oid(relations_, id);
        Relation relation = try_relation_open(id, AccessShareLock);
        if (relation == nullptr) {
            return;
        }
        if (relation->rd_rel->relrowsecurity) {
            ereport(
                ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("a materialized hierarchy over table \"%s\", which has row security, needs "
                       "privileged_access",
                       RelationGetRelationName(relation)),
                errdetail("Its readers would all see the rows that its owner sees."),
                errhint("Create it with privileged_access => true, or with storage => 'view'."));
        }
        void* query = relation->rd_rel->relkind == RELKIND_VIEW
                          ? copyObjectImpl(get_view_query(relation))
                          : nullptr;
        relation_close(relation, NoLock);
        visit_tree(static_cast<Node*>(query));
    }

private:
    void visit_function(Oid id) {
        if (!list_member_oid(functions_, id)) {
            functions_ = lappend_oid(functions_, id);
            visit_tree(parsed_body(id));
        }
    }

    void visit_constant(const Const* constant) {
        if (constant->constisnull) {
            visit_relation(get_typ_typrelid(constant->consttype));
        } else if (constant->consttype == REGCLASSOID) {
            visit_relation(DatumGetObjectId(constant->constvalue));
        } else if (constant->consttype == REGPROCEDUREOID) {
            visit_function(DatumGetObjectId(constant->constvalue));
        }
    }

    void visit_tree(Node* tree) {
        const Node* behind_gate = nullptr;
        pg::any_node(tree, [&](Node* node) {
            const List* entries = IsA(node, Query) ? castNode(Query, node)->rtable : NIL;
            for (int i = 0; i < list_length(entries); ++i) {
                visit_relation(list_nth_node(RangeTblEntry, entries, i)->relid);
            }
            if (IsA(node, FuncExpr)) {
                const auto* call = castNode(FuncExpr, node);
                if (pg::Registration::find(call->funcid) != nullptr &&
                    std::strcmp(get_func_name(call->funcid), kGateName) == 0) {
                    behind_gate = static_cast<Node*>(linitial(call->args));
                }
                visit_function(call->funcid);
            } else if (IsA(node, Const) && node != behind_gate) {
                visit_constant(castNode(Const, node));
            }
            return false;
        });
    }

    List* relations_ = NIL;
    List* functions_ = NIL;
};

}  // namespace

void refuse_row_security(Oid view) {
    Search().visit_relation(view);
}

}  // namespace hierarchy::named
