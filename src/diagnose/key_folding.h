// Finds text keys that would match if they were trimmed or case-folded.
#pragma once

#include "diagnose/repairs.h"

namespace hierarchy::diagnose {

inline constexpr std::string_view kWhiteSpace = " \t\r\n";

// With the no-break space, the zero-width space and the byte order mark, in UTF-8.
inline constexpr std::string_view kInvisible = " \t\r\n\xc2\xa0\xe2\x80\x8b\xef\xbb\xbf";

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
