#include "links/walk_cost.h"

extern "C" {
#include "access/relation.h"
#include "optimizer/cost.h"
#include "storage/bufmgr.h"
#include "utils/rel.h"
}

namespace hierarchy::links {
namespace {

// A row of a plain scan, in the planner's units.
constexpr Cost kScannedRow = 2 * DEFAULT_CPU_TUPLE_COST;

// A probe costs more than the usual when, say, its index has only a part of the key. What its
// subqueries cost at the start is paid once, and what its rows cost a scan would pay too.
double cost_of_probe(const sql::Access& lookup) {
    constexpr double kPlainProbe = 5;
    constexpr Cost kUsualProbe = 20;
    const Cost extra = lookup.cost - lookup.startup_cost - kUsualProbe -
                       (random_page_cost + lookup.row_cost) * lookup.rows;
    const bool is_sent_by_key = lookup.is_probe && !lookup.is_foreign;
    return kPlainProbe + (is_sent_by_key ? std::max(0.0, extra) / kScannedRow : 0);
}

// Statistics that were taken of a few pages say nothing of how full the others are.
double cost_of_table(Oid id) {
    constexpr double kPageCost = 5;
    constexpr int kFewPages = 10;
    Relation table = relation_open(id, AccessShareLock);
    const FormData_pg_class& known = *table->rd_rel;
    const double rows_per_page = known.relpages >= kFewPages && known.reltuples > 0
                                     ? known.reltuples / static_cast<float>(known.relpages)
                                     : static_cast<double>(MaxHeapTuplesPerPage) / 2;
    const double pages = RELKIND_HAS_TABLE_AM(known.relkind) ? RelationGetNumberOfBlocks(table) : 0;
    relation_close(table, NoLock);
    return pages * (kPageCost + rows_per_page);
}

}  // namespace

WalkCost::WalkCost(const SourceQueries& queries, const sql::Access& lookup, double least_budget)
    : queries_(&queries),
      lookup_(&lookup),
      least_budget_(least_budget),
      probe_cost_(cost_of_probe(lookup)) {}

double WalkCost::scan_cost() {
    if (!scan_cost_.has_value()) {
        double rows = lookup_->is_foreign ? queries_->source_rows() : 0;
        for (const Oid table : oids_of(list_concat_unique_oid(NIL, lookup_->relations))) {
            rows += cost_of_table(table);
        }
        scan_cost_ = rows * (1 + lookup_->row_cost / kScannedRow);
    }
    return *scan_cost_;
}

}  // namespace hierarchy::links
