// Says why a hierarchy was refused, in the user's keys and arguments.
#pragma once

#include "generator/load.h"

namespace hierarchy::generator {

[[noreturn]] void report_refusal(pg::Memory& memory, const core::Refusal& refusal,
                                 const Reading& reading, const Loaded& loaded,
                                 const core::Options& options);

// An entry for the server's stack of error contexts that prints nothing, and marks for_totals().
ErrorContextCallback totals_mark();

// Runs `body`, which reads a hierarchy for a measure or a formula. A generator that is called
// meanwhile, directly or through SQL, gives no advice that would drop paths. The server unwinds
// that stack after an error, so the mark cannot outlive the call.
template <typename Body>
void for_totals(Body body) {
    ErrorContextCallback mark = totals_mark();
    error_context_stack = &mark;
    body();
    error_context_stack = mark.previous;
}

// The keys of the rows, with arrows between. `length` is that of the whole path.
const char* show_path(const Reading& reading, const pg::RowStore& store, std::span<const Id> rows,
                      std::uint64_t length);

// The keys were read with the current user's rights. If those are borrowed, as in a SECURITY
// DEFINER function, a message must not tell what the rows hold.
bool may_show_keys();

// In a hierarchy of paths, levels or shared parts, a node_id recurs. Where that is the source and
// node_id the key, each occurrence gets the children of all.
void warn_of_merged_nodes(pg::Memory& memory, const Reading& reading, const Loaded& loaded,
                          const core::Hierarchy& ranked);

}  // namespace hierarchy::generator
