#include "sql/session.h"

#include "sql/plan_cache.h"

extern "C" {
#include "access/xact.h"
#include "catalog/namespace.h"
#include "jit/jit.h"
#include "optimizer/cost.h"
#include "parser/parse_expr.h"
#include "parser/parser.h"
#include "pgtime.h"
#include "utils/array.h"
#include "utils/inval.h"
#include "utils/rls.h"
}

namespace hierarchy::sql {

void append_session(StringInfo bytes) {
    const auto add_bytes = [&](const void* data, std::size_t size) {
        appendBinaryStringInfo(bytes, static_cast<const char*>(data), static_cast<int>(size));
    };
    const auto add = [&](const auto&... values) { (add_bytes(&values, sizeof(values)), ...); };
    add(GetUserId(), row_security);
    add_bytes(namespace_search_path, std::strlen(namespace_search_path) + 1);
    std::array<Oid, 32> schemas{};
    const int count = fetch_search_path_array(schemas.data(), schemas.size());
    add(count);
    add_bytes(schemas.data(), std::min<std::size_t>(count, schemas.size()) * sizeof(Oid));

    // What the parser heeds, and the planner's settings that people change for one query.
    add(DateStyle, DateOrder, IntervalStyle, session_timezone, standard_conforming_strings,
        Transform_null_equals, Array_nulls);
    add(work_mem, max_parallel_workers_per_gather, jit_enabled, enable_seqscan, enable_indexscan,
        enable_bitmapscan, enable_hashjoin, enable_nestloop);
}

Session::Session()
    : generation_(catalog_generation()),
      unlocked_generation_(unlocked_generation()),
      command_(GetCurrentCommandId(false)),
      savepoint_(GetCurrentSubTransactionId()) {
    initStringInfo(&bytes_);
    append_session(&bytes_);
}

// Locks keep other transactions from changing the tables that a call reads, though not from
// renaming their schemas. Its own may still rename a table or replace a policy, but only by a
// command that writes, or by rolling one back.
bool Session::is_unchanged() const {
    AcceptInvalidationMessages();  // as the next statement would
    const bool may_have_written =
        command_ != GetCurrentCommandId(false) || !SubTransactionIsActive(savepoint_);
    if (unlocked_generation_ != unlocked_generation() ||
        (may_have_written && generation_ != catalog_generation())) {
        return false;
    }
    StringInfoData now;
    initStringInfo(&now);
    append_session(&now);
    const bool is_same = now.len == bytes_.len && std::memcmp(now.data, bytes_.data, now.len) == 0;
    pfree(now.data);
    return is_same;
}

}  // namespace hierarchy::sql
