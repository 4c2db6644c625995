// Says why a hierarchy was refused, in the user's keys and arguments.
// The WARNING about nodes that nobody meant: those that badly split paths and keyless rows make.
// The WARNING about rows that no root reaches.
#pragma once

#include "diagnose/diagnosis.h"
#include "links/keyed_rows.h"
#include "links/load.h"

namespace hierarchy::diagnose {

[[noreturn]] void report_refusal(pg::Memory& memory, const core::Refusal& refusal,
                                 const links::SourceQueries& queries, const links::Loaded& loaded,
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
const char* show_path(const links::SourceQueries& queries, const rows::RowStore& store,
                      std::span<const Id> rows, std::uint64_t length);

// In a hierarchy of paths, levels or shared parts, a node_id recurs. Where that is the source and
// node_id the key, each occurrence gets the children of all.
void warn_of_merged_nodes(pg::Memory& memory, const links::SourceQueries& queries,
                          const links::Loaded& loaded, const core::Hierarchy& ranked);

// Warns at most once, and not at all if `orphans` is given. `loaded` may be a part of the source.
void warn_of_strays(pg::Memory& memory, const links::SourceQueries& queries,
                    const links::Request& request, const links::Loaded& loaded);

// Warns if `ranked` leaves out rows, unless start_where, orphans or depth says that this is meant.
// Under a depth it still warns of a source without roots.
//
// With Extent::kWhole, `loaded` is what load() returned. With kPart it must hold all the ancestors
// of each of its rows, and only those rows are judged.
void warn_of_unreached(const pg::Call& call, const links::SourceQueries& queries,
                       const links::Request& request, const links::Loaded& loaded,
                       const core::Hierarchy& ranked, Extent extent);

}  // namespace hierarchy::diagnose
