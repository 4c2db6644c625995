// Works out from the rows which node_id and parent_id the user meant.
#pragma once

#include "diagnose/diagnosis.h"

namespace hierarchy::diagnose {

struct Evidence {
    pg::Memory* memory;
    const links::SourceQueries* queries;
    const links::Loaded* loaded;
    std::span<const MissingKey> missing;  // the commonest parent keys that no row has
    bool lacks_roots;                     // the source is whole, and no parent key in it is NULL
};

// A hint with the arguments that bring unreached rows into the hierarchy, or null. It knows swapped
// keys, roots that are marked by a value or by their own key, and keys that are spelled in two
// ways.
const char* find_repair(const Evidence& evidence);

// A hint that makes roots of the rows with a missing parent key, if that is always the same value.
// Otherwise it is null. Any value may be a marker, but it may as well be a mistake.
const char* offer_marker(const Evidence& evidence);

// A hint for rows that are their own parents, or null if there is none.
const char* repair_own_parents(pg::Memory& memory, const links::SourceQueries& queries,
                               const links::Loaded& loaded);

}  // namespace hierarchy::diagnose
