// Most columns of a result are columns of the source, and those are often columns of a table,
// behind subqueries, views and other calls of ours. This follows them there, in the source as it
// was analysed and before any view is written in, so that each step's privileges can be checked as
// the role that the server would check. A column that is anything more than a copy has no origin.
#include "planner/origins.h"

#include "graph/definition.h"
#include "input/structure.h"
#include "pg/attempt.h"
#include "planner/preparation.h"
#include "sql/columns.h"
#include "stored/text.h"

extern "C" {
#include "access/relation.h"
#include "access/xact.h"
#include "rewrite/rewriteHandler.h"
#include "utils/rel.h"
#include "utils/rls.h"
}

namespace hierarchy::planner {
namespace {

Array<Origin> origins_of_query(const Query* query, Oid role);

Array<Origin> origins_of_view(Relation view) {
    const Oid role = RelationHasSecurityInvoker(view) ? GetUserId() : view->rd_rel->relowner;
    const bool is_barrier = RelationIsSecurityView(view);
    Array<Origin> origins =
        origins_of_query(static_cast<Query*>(copyObjectImpl(get_view_query(view))), role);
    for (Origin& origin : origins) {
        origin.is_screened = origin.is_screened || is_barrier;
    }
    return origins;
}

Array<Origin> origins_of_table(Relation table, bool reads_children, Oid role) {
    constexpr char kVirtual = 'v';  // a generated column that is computed when it is read
    const Oid id = RelationGetRelid(table);
    const bool is_screened = check_enable_rls(id, role, true) == RLS_ENABLED;
    Array<Origin> origins;
    for (int i = 0; i < RelationGetNumberOfAttributes(table); ++i) {
        const auto* column = TupleDescAttr(RelationGetDescr(table), i);
        origins.add(column->attgenerated == kVirtual
                        ? Origin()
                        : Origin{id, column->attnum,
                                 reads_children && table->rd_rel->relhassubclass, is_screened});
    }
    return origins;
}

Array<Origin> origins_of_relation(const RangeTblEntry* entry, Oid role) {
    Relation relation = relation_open(entry->relid, AccessShareLock);
    Array<Origin> origins = relation->rd_rel->relkind == RELKIND_VIEW
                                ? origins_of_view(relation)
                                : origins_of_table(relation, entry->inh, role);
    if (pg_class_aclcheck(entry->relid, role, ACL_SELECT) != ACLCHECK_OK) {
        for (int i = 0; i < std::min(origins.count(), +RelationGetNumberOfAttributes(relation));
             ++i) {
            const auto* column = TupleDescAttr(RelationGetDescr(relation), i);
            if (column->attisdropped || pg_attribute_aclcheck(entry->relid, column->attnum, role,
                                                              ACL_SELECT) != ACLCHECK_OK) {
                origins[i] = {};
            }
        }
    }
    relation_close(relation, NoLock);
    return origins;
}

// Evaluates a text that only the catalogs decide.
Node* settled(Node* argument) {
    const bool is_query = !pg::any_node(argument, [](Node* node) {
        return IsA(node, FuncExpr) ? !is_hierarchy_query(castNode(FuncExpr, node)->funcid)
                                   : !IsA(node, Const) && !IsA(node, List);
    });
    if (exprType(argument) != TEXTOID || !(is_query || stored::Text::is_one(argument))) {
        return argument;
    }
    return as_node(evaluate_expr(as_expr(argument), TEXTOID, -1, exprCollation(argument)));
}

// A call reads with the rights of the current user, whoever owns the view that it stands in.
Array<Origin> origins_of_call(const RangeTblFunction* item) {
    const pg::Function* function =
        IsA(item->funcexpr, FuncExpr)
            ? pg::Registration::find(castNode(FuncExpr, item->funcexpr)->funcid)
            : nullptr;
    Array<Origin> origins;
    if (function == nullptr || function->columns == nullptr || item->funccolnames == NIL) {
        return origins;
    }
    const auto follow = [&] {
        auto* expression = castNode(
            FuncExpr,
            eval_const_expressions(nullptr, static_cast<Node*>(copyObjectImpl(item->funcexpr))));
        std::optional<pg::Call> call = pg::planned_call(
            function->signature, expression, [](Node* argument) { return settled(argument); });
        if (!call.has_value()) {
            return;
        }
        call->result = BuildDescFromLists(item->funccolnames, item->funccoltypes,
                                          item->funccoltypmods, item->funccolcollations);
        const Origins& inner = Origins::of(*call);
        for (int i = 0; i < call->result->natts; ++i) {
            const auto* listed = TupleDescAttr(call->result, i);
            const ResultColumn* column = inner.find(NameStr(listed->attname));
            const bool is_copy =
                column != nullptr && column->type.type == listed->atttypid &&
                (listed->atttypmod < 0 || listed->atttypmod == column->type.typmod);
            origins.add(is_copy ? column->origin : Origin());
        }
    };
    if (IsInParallelMode()) {
        follow();  // There can be no subtransaction.
    } else {
        pg::attempt_while_planning(follow);
    }
    return origins;
}

// `entries` has the origins of the columns of each entry of the range table.
Origin origin_of(const Node* expression, std::span<const Array<Origin>> entries) {
    if (expression == nullptr || !IsA(expression, Var)) {
        return {};
    }
    const auto* column = reinterpret_cast<const Var*>(expression);
    if (column->varlevelsup != 0 || column->varno > static_cast<int>(entries.size())) {
        return {};
    }
    const Array<Origin>& origins = entries[column->varno - 1];
    return column->varattno > 0 && column->varattno <= origins.count()
               ? origins[column->varattno - 1]
               : Origin();
}

// Like the planner, this stops at whatever merges rows.
Array<Origin> origins_of_query(const Query* query, Oid role) {
    check_stack_depth();
    Array<Origin> origins;
    if (query->setOperations != nullptr || query->groupClause != NIL ||
        query->groupingSets != NIL || query->distinctClause != NIL) {
        return origins;
    }
    Array<Array<Origin>> entries;
    for (const auto* entry : items_of<RangeTblEntry>(query->rtable)) {
        Array<Origin> columns;
        if (entry->rtekind == RTE_RELATION && entry->inFromCl) {
            columns = origins_of_relation(entry, role);
        } else if (entry->rtekind == RTE_SUBQUERY) {
            columns = origins_of_query(entry->subquery, role);
        } else if (entry->rtekind == RTE_FUNCTION && list_length(entry->functions) == 1) {
            columns = origins_of_call(linitial_node(RangeTblFunction, entry->functions));
        } else if (entry->rtekind == RTE_JOIN) {
            for (const Node* column : items_of<Node>(entry->joinaliasvars)) {
                columns.add(origin_of(column, entries));
            }
        }
        entries.add(columns);
    }
    for (const auto* target : items_of<TargetEntry>(query->targetList)) {
        origins.add(origin_of(as_node(target->expr), entries));
    }
    return origins;
}

bool calls_volatile_function(const List* plans) {
    for (const auto* plan : items_of<sql::CallPlan>(plans)) {
        for (const sql::Source* source : plan->sources()) {
            if (source->is_volatile() || contain_volatile_functions(as_node(source->fragments()))) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

bool is_key_name(const char* name) {
    return same_text(name, sql::kRankName) || same_text(name, "node_id");
}

// All the calls that differ only in their column lists share this, but formulas may take their
// types from the list.
const Origins& Origins::of(const pg::Call& call) {
    pg::Call general = call;
    general.is_estimate = true;
    general.unread = nullptr;
    if (!call.arguments.has("formulas")) {
        general.result = nullptr;
    }
    return sql::plan_for<Origins>(general);
}

Origins::Origins(const pg::Call& call) {
    const pg::Function& function = *pg::Registration::find(call.arguments.function());
    List* plans = NIL;
    pg::Call watched = call;
    watched.plans = &plans;
    for (const sql::Column& column : function.columns(watched)) {
        columns_.add({column.name, column.expression});
    }
    is_volatile_ = calls_volatile_function(plans);

    const sql::Source* source = name_columns(call);
    const Array<Origin> origins =
        source == nullptr ? Array<Origin>() : origins_of_query(source->analyze("*"), GetUserId());
    for (ResultColumn& column : columns_) {
        const bool is_key = column.origin.is_key || is_key_name(column.name);
        const sql::Column* shown = source == nullptr || column.source_name == nullptr
                                       ? nullptr
                                       : source->find(column.source_name);
        if (shown != nullptr && shown->expression.type == column.type.type) {
            column.origin = origins[shown - source->columns().begin()];
        }
        column.origin.is_key = !column.is_of_start && (column.origin.is_key || is_key);
    }
}

const sql::Source* Origins::name_columns(const pg::Call& call) {
    const pg::Argument* signature = call.arguments.signature().data();
    if (signature == pg::signature::kGenerator.data()) {
        const links::Definition definition(open_source(call),
                                           links::Request(call.arguments).fragments);
        name_offered_columns(*definition.source, definition.offers(),
                             definition.has_generated_rows);
        return definition.source;
    }
    if (signature == pg::signature::kGraph.data()) {
        const graph::Definition definition(*this, call);
        if (definition.node_source != nullptr) {
            name_offered_columns(*definition.node_source, definition.offers(), false);
        }
        return definition.node_source;
    }
    if (call.arguments.has("node_id")) {
        return nullptr;
    }
    const sql::Source& source = input::open_structure(*this, call, input::kTakesGraphs);
    name_passed_columns(source);
    return &source;
}

// A node that is no row of the source has a key that the source's column lacks.
void Origins::name_offered_columns(const sql::Source& source, const rows::Offers& offers,
                                   bool has_generated_rows) {
    for (ResultColumn& column : columns_) {
        const rows::Offer& offer = *offers.find(column.name);
        const sql::Column* shown = source.column_of(offer.expression);
        if (shown != nullptr && (!has_generated_rows || offer.computed == rows::Offer::kRead)) {
            column.source_name = shown->name;
            column.origin.is_key = offer.expression.is(offers.find("node_id")->expression);
        }
    }
}

// A source's column keeps its name, unless a column of the function has taken that. Then the result
// has it under a new one, which is the old one after "source_", as far as a name's length allows.
void Origins::name_passed_columns(const sql::Source& source) {
    const auto has_given_way = [&](std::string_view name) {
        return std::ranges::any_of(columns_, [&](const ResultColumn& other) {
            constexpr std::string_view kPrefix = "source_";
            std::string_view rest = other.name;
            while (source.find(other.name) == nullptr && rest.starts_with(kPrefix)) {
                rest.remove_prefix(kPrefix.size());
                if (name.starts_with(rest)) {
                    return true;
                }
            }
            return false;
        });
    };
    for (ResultColumn& column : columns_) {
        const bool is_passed = source.find(column.name) != nullptr && !has_given_way(column.name);
        if (is_passed) {
            column.source_name = column.name;
        }
    }
    const ResultColumn* key = find("node_id");
    for (ResultColumn& column : columns_) {
        if (column.source_name == nullptr && same_text(column.name, "start_id") && key != nullptr) {
            column.source_name = key->source_name;
            column.is_of_start = true;
        }
    }
}

const ResultColumn* Origins::find(const char* name) const {
    const ResultColumn* found = std::ranges::find_if(
        columns_, [&](const ResultColumn& column) { return same_text(column.name, name); });
    return found == columns_.end() ? nullptr : found;
}

}  // namespace hierarchy::planner
