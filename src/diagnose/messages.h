// The generator's errors and warnings, in the user's keys and arguments.
#pragma once

#include "core/unreached.h"
#include "links/keyed_rows.h"

namespace hierarchy::diagnose {

[[noreturn]] void report_refusal(pg::Memory& memory, const core::Refusal& refusal,
                                 const links::Loaded& loaded, const core::Options& options);

// Runs `body`, which reads a hierarchy for a measure or a formula. A generator that is called
// meanwhile, directly or through SQL, gives no advice that would drop paths, and offers a graph
// if the function takes one. The mark is an error context, so it cannot outlive the call.
void for_totals(bool takes_graphs, FunctionRef<void()> body);

// The library also serves a database that is still at an older version. There, this adds to a hint
// that `novelty`, which came with 0.3.0, needs the update.
const char* with_update(const char* hint, const char* novelty = "hierarchy_graph_query()");

// The keys of the rows, which are the first of `count`.
const char* show_keys(const links::Loaded& loaded, std::span<const Id> rows, std::uint64_t count,
                      const char* separator = " -> ");

// In a hierarchy of paths, levels or shared parts, a node_id recurs. Where that is the source and
// node_id the key, each occurrence gets the children of all.
void warn_of_merged_nodes(pg::Memory& memory, const links::Loaded& loaded,
                          const core::Hierarchy& ranked);

// Warns of nodes that nobody meant: those that badly split paths and keyless rows make. It does so
// at most once, and not at all if `orphans` is given. `loaded` may be a part of the source.
void warn_of_strays(pg::Memory& memory, const links::Request& request, const links::Loaded& loaded);

// What load() returned, or only some rows with all their ancestors, which alone are judged.
enum class Extent : std::uint8_t { kWhole, kPart };

// Warns if `ranked` leaves out rows, unless start_where, orphans or depth says that this is meant.
// Under a depth it still warns of a source without roots.
void warn_of_unreached(const pg::Call& call, const links::Request& request,
                       const links::Loaded& loaded, const core::Hierarchy& ranked, Extent extent);

}  // namespace hierarchy::diagnose
