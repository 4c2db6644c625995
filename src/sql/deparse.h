// Writes a source and its fragments as SQL that means the same under any settings.
#pragma once

#include "sql/source.h"

namespace hierarchy::pg {

int use_portable_settings();
void restore_settings(int level);

// Runs `body` with an empty search path, and with output formats that any session reads alike.
template <typename Body>
void with_portable_settings(Body body) {
    const int level = use_portable_settings();
    body();
    restore_settings(level);
}

struct Portable {
    const char* from;
    Array<const char*> expressions;
};

// For expressions over what the query has in FROM.
Portable deparse(const Query* query, const List* expressions);
Portable deparse(const Source& source, std::span<const Expression> expressions);

// What follows the expression in an ORDER BY item.
const char* sort_options(const SortKey& key);

}  // namespace hierarchy::pg
