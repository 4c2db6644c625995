#include "planner/preparation.h"

#include "pg/attempt.h"
#include "pg/trees.h"
#include "sql/syntax.h"

extern "C" {
#include "access/xact.h"
#include "catalog/namespace.h"
}

namespace hierarchy::planner {
namespace {

// The names of the WITH queries that plain SQL would see where the text is written. The planner has
// moved subqueries about by now, so that is told by locations. A text from a view has none.
List* with_names_at(const PlannerInfo* root, const Const* text) {
    List* names = NIL;
    for (; root != nullptr; root = root->parent_root) {
        for (const auto* with : items_of<CommonTableExpr>(root->parse->cteList)) {
            const auto is_text = [&](Node* node) {
                return IsA(node, Const) && castNode(Const, node)->location == text->location;
            };
            if (with->location >= 0 && with->location < text->location &&
                !pg::any_node(with->ctequery, is_text)) {
                names = lappend(names, makeString(with->ctename));
            }
        }
    }
    return names;
}

struct TableNames {
    void collect(Node* raw) {
        if (IsA(raw, RangeVar) && castNode(RangeVar, raw)->schemaname == nullptr) {
            used = lappend(used, makeString(castNode(RangeVar, raw)->relname));
        } else if (IsA(raw, CommonTableExpr)) {
            defined = lappend(defined, makeString(castNode(CommonTableExpr, raw)->ctename));
        }
        pg::each_raw_child(raw, [&](Node* child) { collect(child); });
    }

    List* used = NIL;
    List* defined = NIL;
};

// The unqualified names of tables in a text that is a FROM item, a query or a list of expressions.
List* table_names_in(const char* text, bool is_source) {
    TableNames names;
    for (const char* prefix : {is_source ? "SELECT FROM " : "SELECT ", ""}) {
        const char* sql = psprintf("%s%s", prefix, text);
        if (pg::attempt([&] { names.collect(sql::parse_statement(sql)->stmt); }) == nullptr) {
            break;
        }
    }
    return list_difference(names.used, names.defined);
}

void report_with_name(const char* argument, const char* name, bool is_source) {
    const char* cure =
        is_source ? psprintf(
                        "Move the WITH clause into the argument, or pass the rows: write '$1' "
                        "there, and add params => ROW(ARRAY(SELECT r FROM %s AS r)).",
                        quote_identifier(name))
                  : "Move the WITH clause into the argument's subquery.";
    constexpr const char* kCause =
        "An argument cannot see the WITH queries of the calling statement.";
    if (!OidIsValid(RelnameGetRelid(name))) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("relation \"%s\" does not exist", name), errdetail("%s", kCause),
                errhint("%s", cure));
    }
    ereport(WARNING,
            errmsg("argument \"%s\" reads the relation \"%s\", not the WITH query of that name",
                   argument, name),
            errdetail("%s", kCause),
            errhint("%s If the relation is meant, qualify it with its schema.", cure));
}

}  // namespace

void check_with_names(PlannerInfo* root, const FuncExpr* call) {
    if (IsInParallelMode() || (root->parent_root == nullptr && root->parse->cteList == NIL)) {
        return;
    }
    const pg::Signature signature = signature_of(call);
    for (const pg::Argument& argument : signature) {
        const int position = pg::Name(argument).position_in(signature);
        if (!argument.is_sql()) {
            continue;
        }
        const auto* inner = static_cast<FuncExpr*>(list_nth(call->args, position));
        if (IsA(inner, FuncExpr) && is_hierarchy_query(inner->funcid)) {
            check_with_names(root, inner);
        }
        const auto* given = static_cast<Const*>(list_nth(call->args, position));
        if (!IsA(given, Const) || given->constisnull) {
            continue;
        }
        const List* visible = with_names_at(root, given);
        if (visible == NIL || has_note(root->glob->invalItems, Note::kWarned, given->location)) {
            continue;
        }
        const bool is_source = argument.kind == pg::Argument::Kind::kSource;
        const List* names = table_names_in(TextDatumGetCString(given->constvalue), is_source);
        for (int i = 0; i < list_length(names); ++i) {
            if (list_member(visible, list_nth(names, i))) {
                add_note(root->glob, Note::kWarned, given->location);
                report_with_name(argument.name.data(), strVal(list_nth(names, i)), is_source);
                break;
            }
        }
    }
}

}  // namespace hierarchy::planner
