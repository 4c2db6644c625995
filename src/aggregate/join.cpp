#include "aggregate/join.h"

#include "pg/settings.h"

extern "C" {
#include "optimizer/clauses.h"
#include "utils/selfuncs.h"
}

namespace hierarchy::aggregate {
namespace {

constexpr const char* kNodesName = "hierarchy_joined_nodes";

get_relation_stats_hook_type previous_hook = nullptr;

// What a FULL JOIN needs: an equality between the two sides that can be hashed. One with a
// parameter does not count, as the planner may fold a side of it into a constant.
bool has_hashable_equality(Node* condition) {
    const List* terms = make_ands_implicit(reinterpret_cast<Expr*>(condition));
    for (int i = 0; i < list_length(terms); ++i) {
        auto* term = static_cast<Node*>(list_nth(terms, i));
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

TupleDesc shape_of(const pg::Array<pg::Column>& columns) {
    TupleDesc shape = CreateTemplateTupleDesc(columns.count());
    for (int i = 0; i < columns.count(); ++i) {
        const pg::Expression& column = columns[i].expression;
        TupleDescInitEntry(shape, i + 1, columns[i].name, column.type, column.typmod, 0);
        TupleDescInitEntryCollation(shape, i + 1, column.collation);
    }
    return shape;
}

}  // namespace

Join::Join(const Scope& scope, const pg::Expression& condition, const pg::SelectList& columns,
           const pg::Expression& rank, bool with_unmatched, pg::SelectList& node_reads)
    : columns_(columns), rank_(columns_.add(rank.cast_to(INT8OID))) {
    const char* list = columns_.sql();
    const Bitmapset* read = scope.both.columns_read_by(psprintf("%s, %s", list, condition.sql));
    const int node_count = scope.nodes.columns().count();
    pg::Array<pg::Column> node_columns;
    Bitmapset* fact_columns = nullptr;
    for (int i = -1; (i = bms_next_member(read, i)) >= 0;) {
        if (i < node_count) {
            node_columns_.add(
                node_reads.add(node_columns.add(scope.nodes.columns()[i]).expression));
        } else {
            fact_columns = bms_add_member(fact_columns, i - node_count);
        }
    }
    relation_ = {pstrdup(kNodesName), InvalidOid, shape_of(node_columns), ENR_NAMED_TUPLESTORE, 0};

    const char* facts = narrowed(scope.facts, fact_columns, "fact");
    const bool is_full =
        with_unmatched &&
        has_hashable_equality(
            scope.both.analyze("", psprintf("WHERE %s", condition.sql))->jointree->quals);
    // A nested loop, which a FULL JOIN never is, may read the facts again for each node.
    if (is_full || (!with_unmatched && !scope.facts.is_volatile())) {
        sql_ = psprintf("SELECT %s FROM %s AS node %s JOIN %s ON %s", list, kNodesName,
                        is_full ? "FULL" : "LEFT", facts, condition.sql);
        return;
    }
    sql_ = psprintf(
        "WITH hierarchy_facts AS MATERIALIZED (SELECT * FROM %s)"
        " SELECT %s FROM %s AS node LEFT JOIN hierarchy_facts AS fact ON %s",
        facts, list, kNodesName, condition.sql);
    if (with_unmatched) {
        sql_ = psprintf(
            "%s UNION ALL SELECT %s FROM (SELECT * FROM hierarchy_facts AS fact"
            " WHERE NOT EXISTS (SELECT FROM %s AS node WHERE %s)) AS fact"
            " LEFT JOIN %s AS node ON false",
            sql_, list, kNodesName, condition.sql, kNodesName);
    }
}

Tuplestorestate* Join::store_nodes(pg::Memory& memory, const navigator::Nodes& nodes) const {
    // Its buffer counts against the limit too, so it spills early if the limit is low.
    const int kilobytes =
        static_cast<int>(std::min<std::uint64_t>(work_mem, pg::max_memory() / 1024 / 8));
    Tuplestorestate* rows = tuplestore_begin_heap(false, false, kilobytes);
    const auto values = memory.take_array<Datum>(node_columns_.size());
    const auto nulls = memory.take_array<bool>(node_columns_.size());
    for (Id node = 0; node < nodes.outline().size(); ++node) {
        memory.step();
        for (std::size_t i = 0; i < node_columns_.size(); ++i) {
            const NullableDatum value = nodes.get(node, node_columns_[i]);
            values[i] = value.value;
            nulls[i] = value.isnull;
        }
        tuplestore_putvalues(rows, relation_.tupdesc, values.data(), nulls.data());
    }
    return rows;
}

void install_node_statistics() {
    previous_hook = get_relation_stats_hook;
    get_relation_stats_hook = [](PlannerInfo* root, RangeTblEntry* entry, AttrNumber column,
                                 VariableStatData* statistics) {
        if (entry->rtekind == RTE_NAMEDTUPLESTORE && std::strcmp(entry->enrname, kNodesName) == 0) {
            statistics->isunique = true;
            return true;
        }
        return previous_hook != nullptr && previous_hook(root, entry, column, statistics);
    };
}

}  // namespace hierarchy::aggregate
