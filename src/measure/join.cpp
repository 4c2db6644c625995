// A join condition can be any SQL, so the server must plan and run the join. The nodes are handed
// to it as a named tuplestore, each with its number, and that number comes back in every joined
// row. The statement is written so that no node and no fact is evaluated twice, which matters where
// a source is volatile or costly.
#include "measure/join.h"

#include "measure/measure_plan.h"
#include "pg/settings.h"

extern "C" {
#include "optimizer/clauses.h"
#include "utils/selfuncs.h"
}

namespace hierarchy::measure {
namespace {

constexpr const char* kNodesName = "hierarchy_joined_nodes";

get_relation_stats_hook_type previous_hook = nullptr;

// What a FULL JOIN needs: an equality between the two sides that can be hashed. One with a
// parameter does not count, as the planner may fold a side of it into a constant.
bool has_hashable_equality(Node* condition) {
    const List* terms = make_ands_implicit(as_expr(condition));
    for (auto* term : items_of<Node>(terms)) {
        if (!IsA(term, OpExpr) || list_length(castNode(OpExpr, term)->args) != 2 ||
            contain_subplans(term) || contain_volatile_functions(term) ||
            pg::any_node(term, [](Node* node) { return IsA(node, Param); })) {
            continue;
        }
        const auto side = [&](Node* operand) {
            int relations = 0;
            pg::any_node(eval_const_expressions(nullptr, operand), [&](Node* node) {
                relations |= IsA(node, Var) ? 1 << castNode(Var, node)->varno : 0;
                return false;
            });
            return relations;
        };
        Node* left = get_leftop(term);
        const std::pair sides{side(left), side(get_rightop(term))};
        const Oid type = exprType(left);
        // Constant folding may rewrite an equality of booleans.
        if ((sides == std::pair{2, 4} || sides == std::pair{4, 2}) && type != BOOLOID &&
            op_hashjoinable(castNode(OpExpr, term)->opno, type)) {
            return true;
        }
    }
    return false;
}

// A condition on the facts alone that every fact with a match meets, or null.
const char* among_nodes(const Join::Scope& scope, Node* condition, const char* nodes) {
    const auto column_of = [&](Node* operand, int relation) -> const sql::Column* {
        operand = strip_implicit_coercions(operand);
        return IsA(operand, Var) && castNode(Var, operand)->varno == relation &&
                       castNode(Var, operand)->varattno > 0
                   ? &(relation == 1 ? scope.nodes : scope.facts)
                          .columns()[castNode(Var, operand)->varattno - 1]
                   : nullptr;
    };
    const List* terms = make_ands_implicit(as_expr(condition));
    for (auto* term : items_of<Node>(terms)) {
        if (!IsA(term, OpExpr) || list_length(castNode(OpExpr, term)->args) != 2) {
            continue;
        }
        const bool is_fact_first = column_of(get_leftop(term), 2) != nullptr;
        const sql::Column* fact =
            column_of(is_fact_first ? get_leftop(term) : get_rightop(term), 2);
        const sql::Column* node =
            column_of(is_fact_first ? get_rightop(term) : get_leftop(term), 1);
        const Oid written = castNode(OpExpr, term)->opno;
        const Oid comparison = is_fact_first ? written : get_commutator(written);
        if (fact != nullptr && node != nullptr && OidIsValid(comparison) &&
            op_hashjoinable(comparison, fact->expression.type) &&
            !type_is_array_domain(node->expression.type) &&
            OidIsValid(get_array_type(node->expression.type))) {
            return psprintf("%s %s ANY (ARRAY(SELECT node.%s FROM %s))", fact->expression.sql,
                            sql::operator_name(comparison), node->expression.sql, nodes);
        }
    }
    return nullptr;
}

}  // namespace

Join::Join(const Scope& scope, const sql::Expression& condition, const sql::SelectList& columns,
           Unmatched unmatched, sql::SelectList& node_reads)
    : condition_(condition.sql),
      blame_(scope.blame),
      columns_(&columns),
      unmatched_(unmatched),
      is_volatile_(scope.facts.is_volatile()) {
    Node* parsed = scope.both.analyze("", psprintf("WHERE %s", condition.sql))->jointree->quals;
    is_hashable_ = unmatched.nodes && unmatched.facts && has_hashable_equality(parsed);
    sql::SelectList written;
    written.add(condition);
    for (const sql::Expression& column : columns.expressions()) {
        written.add(column.is(kNodeNumber) ? condition : column);
    }
    const Bitmapset* read = scope.both.columns_read_by(written.sql());
    const int node_count = scope.nodes.columns().count();
    Array<sql::Column> node_columns;
    Bitmapset* fact_columns = nullptr;
    for (const int i : members_of(read)) {
        if (i < node_count) {
            node_columns_.add(
                node_reads.add(node_columns.add(scope.nodes.columns()[i]).expression));
        } else {
            fact_columns = bms_add_member(fact_columns, i - node_count);
        }
    }
    // The node's number is kept outside the relation "node", so that "node" as a whole row lacks
    // it.
    const char* renamed = sql::join(node_columns.count(), ", ", [&](int i) {
        sql::Column& column = node_columns[i];
        column.name = psprintf("hierarchy column %d", i);
        return psprintf("\"%s\" AS %s", column.name, column.expression.sql);
    });
    nodes_ = psprintf("(%s CROSS JOIN LATERAL (SELECT %s) AS node)", kNodesName, renamed);
    node_columns.add({"hierarchy node", kNodeNumber});
    node_shape_ = sql::shape_of(node_columns);
    facts_ = narrowed(scope.facts, fact_columns, "fact");
    all_facts_ = &scope.facts.with_from(facts_).select({});
    write_sql();

    // OFFSET keeps the planner from going back to a scan for each node.
    if (const char* filter = unmatched.facts ? nullptr : among_nodes(scope, parsed, nodes_)) {
        auto& other = make<Join>(*this);
        other.facts_ = psprintf("(SELECT * FROM %s WHERE %s OFFSET 0) AS fact", facts_, filter);
        other.write_sql();
        in_one_scan_ = &other;
    }
}

const Join& Join::over(const char* facts, const sql::SelectList& columns) const {
    auto& other = make<Join>(*this);
    other.facts_ = facts;
    other.columns_ = &columns;
    other.is_grouped_ = true;
    other.write_sql();
    return other;
}

void Join::write_sql() {
    auto& columns = make<sql::SelectList>(*columns_);
    number_ = columns.add(kNodeNumber);
    columns_ = &columns;
    const char* list = columns.sql();

    // A nested loop could evaluate volatile facts again for each node, so they are materialized. A
    // FULL JOIN needs no such care, as it is never a nested loop.
    const char* kind = is_hashable_       ? "FULL"
                       : unmatched_.nodes ? "LEFT"
                       : unmatched_.facts ? "RIGHT"
                                          : "INNER";
    const bool needs_union = unmatched_.nodes && unmatched_.facts && !is_hashable_;
    if (is_hashable_ || (!needs_union && !is_volatile_)) {
        sql_ =
            psprintf("SELECT %s FROM %s %s JOIN %s ON %s", list, nodes_, kind, facts_, condition_);
        return;
    }
    sql_ = psprintf(
        "WITH hierarchy_facts AS MATERIALIZED (SELECT * FROM %s)"
        " SELECT %s FROM %s %s JOIN hierarchy_facts AS fact ON %s",
        facts_, list, nodes_, kind, condition_);
    if (needs_union) {
        sql_ = psprintf(
            "%s UNION ALL SELECT %s FROM (SELECT * FROM hierarchy_facts AS fact"
            " WHERE NOT EXISTS (SELECT FROM %s WHERE %s)) AS fact"
            " LEFT JOIN %s ON false",
            sql_, list, nodes_, condition_, nodes_);
    }
}

const sql::Statement& Join::prepare(const pg::Call& call, Id node_count,
                                    bool may_run_parallel) const {
    const auto statement_for = [&](double count) {
        const auto& relation =
            make<EphemeralNamedRelationMetadataData>(EphemeralNamedRelationMetadataData{
                pstrdup(kNodesName), InvalidOid, node_shape_, ENR_NAMED_TUPLESTORE, count});
        return &make<sql::Statement>(
            call.params, sql_, columns_->expressions(),
            sql::Statement::Options{
                .blame = blame_, .may_run_parallel = may_run_parallel, .named = &relation});
    };
    if (node_count > 1U << kLastKeptPower) {
        return *statement_for(node_count);
    }
    const Id rounded = std::bit_ceil(node_count);
    const sql::Statement*& kept = kept_[may_run_parallel ? 1 : 0][std::countr_zero(rounded)];
    if (kept == nullptr) {
        pg::in_context(context_, [&] { kept = statement_for(rounded); });
    }
    return *kept;
}

Tuplestorestate* Join::store_nodes(pg::Memory& memory, const input::Nodes& nodes,
                                   std::span<const Id> measured) const {
    Tuplestorestate* rows = tuplestore_begin_heap(false, false, pg::buffer_kilobytes());
    const auto values = memory.take_array<Datum>(node_shape_->natts);
    const auto nulls = memory.take_array<bool>(node_shape_->natts);
    for (const Id node : measured) {
        memory.step();
        for (std::size_t i = 0; i < node_columns_.size(); ++i) {
            const NullableDatum value = nodes.get(node, node_columns_[i]);
            values[i] = value.value;
            nulls[i] = value.isnull;
        }
        values.back() = UInt32GetDatum(node);
        nodes.prefetch_ahead(node);
        tuplestore_putvalues(rows, node_shape_, values.data(), nulls.data());
    }
    return rows;
}

void install_node_statistics() {
    previous_hook = get_relation_stats_hook;
    get_relation_stats_hook = [](PlannerInfo* root, RangeTblEntry* entry, AttrNumber column,
                                 VariableStatData* statistics) {
        if (entry->rtekind == RTE_NAMEDTUPLESTORE && same_text(entry->enrname, kNodesName)) {
            statistics->isunique = true;
            return true;
        }
        return previous_hook != nullptr && previous_hook(root, entry, column, statistics);
    };
}

}  // namespace hierarchy::measure
