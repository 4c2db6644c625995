// Runs a call in FROM as a plan node of its own.
//
// A function scan has every listed column of every row written to a tuplestore and read back. This
// node takes each row straight from the function's cursor, and tells the function which columns
// the query never reads.
#pragma once

#include "pg/call.h"

extern "C" {
#include "nodes/extensible.h"
}

struct ExplainState;

namespace hierarchy::planner {

void install_scan();

// For a sql::Lookup, leaves a table only the paths that seek the key, if it has any.
void keep_key_paths(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry& entry);

// Tells the planner of the values in a call's columns.
void install_statistics();

// Null unless the entry is one call of a function of ours.
const pg::Function* function_in(const RangeTblEntry* entry);

// The result's columns under the function's own names. Null for a scalar.
TupleDesc result_of(const RangeTblFunction* function);

// The executor's side. The plan has the call and then the conditions to push into it in
// custom_exprs, the listed columns in custom_scan_tlist, and the positions of those that are not
// read in custom_private.
Node* make_scan_state(CustomScan* plan);

// What EXPLAIN ANALYZE shows of the calls that a scan made.
void explain_calls(const pg::ReadLog& reads, std::uint64_t peak_bytes, ExplainState* output);

}  // namespace hierarchy::planner
