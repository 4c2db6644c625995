// Says why no root reaches some rows (diagnosis.cpp), and which node_id and parent_id the user may
// have meant (repairs.cpp), if need be with the keys trimmed or case-folded (key_folding.cpp).
#pragma once

#include "diagnose/messages.h"

namespace hierarchy::diagnose {

// A parent key that no row has.
struct MissingKey {
    Id row;  // the first row that refers to it
    Id references;
};

// Adds the causes to `detail`, and replaces `hint`, if the user may see keys and there is room.
void explain_orphans(pg::Memory& memory, const links::Loaded& loaded, const core::Options& options,
                     const char*& detail, const char*& hint);

struct Evidence {
    [[nodiscard]] auto types() const { return loaded.queries->key_types(); }

    pg::Memory& memory;
    const links::Loaded& loaded;
    bool lacks_roots;           // the source is whole, and no parent key in it is NULL
    Array<MissingKey> missing;  // the commonest, in that order
    std::size_t missing_count = 0;
};

// A hint with the arguments that bring unreached rows into the hierarchy, or null. It knows swapped
// keys, roots that are marked by a value or by their own key, and keys that are spelled in two
// ways.
const char* find_repair(const Evidence& evidence);

// A hint that makes roots of the rows with a missing parent key, if that is always the same value.
// Otherwise it is null. Any value may be a marker, but it may as well be a mistake.
const char* offer_marker(const Evidence& evidence);

// A hint for rows that are their own parents, or null if there is none.
const char* repair_own_parents(pg::Memory& memory, const links::Loaded& loaded);

inline constexpr std::string_view kWhiteSpace = " \t\r\n";

// With the no-break space, the zero-width space and the byte order mark, in UTF-8.
inline constexpr std::string_view kInvisible = " \t\r\n\xc2\xa0\xe2\x80\x8b\xef\xbb\xbf";

std::string_view text_of(Datum key);

// `signs` is in UTF-8.
std::string_view trimmed(std::string_view text, std::string_view signs);

// A way to make two spellings of a key equal.
struct Folding {
    std::string_view trims;
    bool lowers;
    const char* description;  // completes "Parent keys would match ..."

    // The SQL that folds an expression.
    [[nodiscard]] const char* sql(const char* expression) const;
};

bool is_foldable(const rows::KeyType& type);

// The least folding that matches the most missing keys, or null if it would make two keys equal.
// Parent keys among `markers` are taken to be NULL.
const Folding* find_folding(const Evidence& evidence, std::span<const Datum> markers);

}  // namespace hierarchy::diagnose
