// What EXPLAIN ANALYZE shows of the calls that a scan made.
#pragma once

#include "pg/read_log.h"

struct ExplainState;

namespace hierarchy::planner {

void explain_calls(const pg::ReadLog& reads, std::uint64_t peak_bytes, ExplainState* output);

}  // namespace hierarchy::planner
