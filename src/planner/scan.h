// Runs a call in FROM as a plan node of its own.
//
// A function scan has every listed column of every row written to a tuplestore and read back. This
// node takes each row straight from the function's cursor, and tells the function which columns
// the query never reads.
#pragma once

#include "pg/server.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace hierarchy::planner {

void install_scan();

// The executor's side. The plan has the call in custom_exprs, the listed columns in
// custom_scan_tlist, and the positions of those that are not read in custom_private.
Node* make_scan_state(CustomScan* plan);

// The node, if it is one of these scans. Its call is its one custom expression.
const CustomScan* as_our_scan(const Plan* plan);

}  // namespace hierarchy::planner
