// Says why a hierarchy was refused, in the user's keys and arguments.
#pragma once

#include "generator/load.h"

namespace hierarchy::generator {

[[noreturn]] void report_refusal(pg::Memory& memory, const core::Refusal& refusal,
                                 const Reading& reading, const Loaded& loaded,
                                 const core::Options& options);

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
